function [d, assignment, parts] = gospa_columns(x, y, p, c, alpha)
% GOSPA between the columns of x and of y:  gospa check gospa_columns.m
% assignment(i) is the column of y that Definition 1 gives to column i of x, or 0.
  n = size(x, 2);
  m = size(y, 2);
  distance = sqrt(sum((permute(x, [2 3 1]) - permute(y, [3 2 1])) .^ 2, 3));
  cost = min(distance, c) .^ p;
  if n <= m
    columns = 1:m;
    rows = owners(cost);
  else
    rows = 1:n;
    columns = owners(cost');
  end
  paired = rows > 0 & columns > 0;
  assignment = zeros(n, 1);
  assignment(rows(paired)) = columns(paired);
  chosen = rows(paired) + n * (columns(paired) - 1);
  d = (sum(cost(chosen)) + c ^ p / alpha * abs(n - m)) ^ (1 / p);

  near = chosen(distance(chosen) < c);
  parts.localisation = sum(cost(near));
  parts.missed = c ^ p / 2 * (n - numel(near));
  parts.false = c ^ p / 2 * (m - numel(near));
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
