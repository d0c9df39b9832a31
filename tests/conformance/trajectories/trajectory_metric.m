function [dxy, loc_cost, miss_cost, fa_cost, switch_cost] = trajectory_metric(X, Y, c, p, gamma, time_weights1, time_weights2)
% The LP form of T-GOSPA, called as its authors call it, and leaning on MATLAB as they do.
  [~, T, nx] = size(X.xState);
  ny = size(Y.xState, 3);
  [x, y] = deal(states(X), states(Y));
  d = reshape(sum(abs(permute(x, [3 4 2 1]) - permute(y, [4 3 2 1])) .^ p, 4), nx + 1, ny + 1, T);
  x_here = permute(~isnan(x(1, :, :)), [3 1 2]);
  y_here = permute(~isnan(y(1, :, :)), [1 3 2]);
  close = d < c^p;
  D = (x_here + y_here) * c^p / 2;
  D(close) = d(close);
  weights = reshape(time_weights1, 1, 1, T);
  D = D .* weights;

  real_entries = kron(speye(ny, ny + 1), speye(nx, nx + 1));
  change = kron([sparse(T - 1, 1), speye(T - 1)] - speye(T - 1, T), real_entries);
  count = size(change, 1);
  sums = kron(speye(T), [kron(ones(1, ny + 1), speye(nx, nx + 1)); kron(speye(ny, ny + 1), ones(1, nx + 1))]);
  f = [D(:); kron(time_weights2(:), ones(nx * ny, 1)) * gamma^p / 2];
  options = optimoptions('linprog', 'Display', 'off');
  [z, total] = linprog(f, [change, -speye(count); -change, -speye(count)], sparse(2 * count, 1), ...
                       [sums, sparse(size(sums, 1), count)], ones(size(sums, 1), 1), ...
                       zeros(size(f)), inf(size(f)), [], options);

  W = reshape(z(1:numel(D)), size(D));
  by_step = @(values) reshape(sum(sum(values, 1), 2), [], 1);
  held = by_step(W .* close);
  dxy = max(total, 0)^(1 / p);
  loc_cost = by_step(W .* close .* D);
  miss_cost = time_weights1 .* (by_step(x_here) - held) * c^p / 2;
  fa_cost = time_weights1 .* (by_step(y_here) - held) * c^p / 2;
  switch_cost = time_weights2(:) .* by_step(abs(diff(W(1:nx, 1:ny, :), 1, 3))) * gamma^p / 2;
end

function x = states(X)
% With NaN outside each life, and a dummy at the end.
  x = cat(3, X.xState, nan(size(X.xState, 1), size(X.xState, 2)));
  for i = 1:numel(X.tVec)
    x(:, [1:X.tVec(i) - 1, X.tVec(i) + X.iVec(i):end], i) = NaN;
  end
end
