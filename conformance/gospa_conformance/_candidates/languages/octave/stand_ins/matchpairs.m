function [pairs, lone_rows, lone_columns] = matchpairs(cost, unmatched, goal)
% The matching of least cost if each row and each column left out costs `unmatched`, as in MATLAB.
  mlock();
  if nargin > 2 && strcmpi(goal, 'max')
    cost = -cost;
    unmatched = -unmatched;
  end
  if any(isnan(cost(:))) || ~isfinite(unmatched)
    error('MATLAB:matchpairs:NonFinite', 'The costs must not be NaN, nor that of no match infinite.');
  end
  [n, m] = size(cost);
  % Each row has a column of its own to fall back on, which stands for two unmatched ends.
  alone = Inf(n);
  alone(1:n + 1:end) = 2 * unmatched;
  owner = owners([full(cost), alone]);
  columns = reshape(find(owner(1:m)), [], 1);
  pairs = [reshape(owner(columns), [], 1), columns];
  lone_rows = reshape(setdiff(1:n, pairs(:, 1)), [], 1);
  lone_columns = reshape(setdiff(1:m, columns), [], 1);
end

function owner = owners(cost)
% The row that gets each column, or 0, at the least total cost: shortest augmenting paths.
  [n, m] = size(cost);
  owner = zeros(1, m);
  price = zeros(1, m);
  for row = 1:n
    reach = cost(row, :) + price;
    before = zeros(1, m);
    pending = 1:m;
    while true
      [~, k] = min(reach(pending));
      last = pending(k);
      pending(k) = [];
      if owner(last) == 0, break, end
      step = cost(owner(last), :) + price;
      via = reach(last) + step - step(last);
      better = pending(via(pending) < reach(pending));
      reach(better) = via(better);
      before(better) = last;
    end
    price = price + max(reach(last) - reach, 0);
    while before(last) > 0
      owner(last) = owner(before(last));
      last = before(last);
    end
    owner(last) = row;
  end
end
