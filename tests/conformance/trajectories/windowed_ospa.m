function result = windowed_ospa(X, Y, c, p, wl)
% OSPA(2), called as its authors call it, and leaning on MATLAB's flags for NaN as they do.
  T = size(X, 2);
  x_here = permute(~isnan(X(1, :, :)), [3 1 2]);
  y_here = permute(~isnan(Y(1, :, :)), [1 3 2]);
  d = sum(abs(permute(X, [3 4 2 1]) - permute(Y, [4 3 2 1])) .^ p, 4);
  d(x_here + y_here == 1) = c^p;
  d = min(c^p, d, 'includenan');
  result = zeros(3, T);
  for t = 1:T
    steps = max(t - wl + 1, 1):t;
    costs = mean(d(:, :, steps), 3, 'omitnan');
    costs = costs(any(x_here(:, 1, steps), 3), any(y_here(1, :, steps), 3));
    paid = 0;
    if ~isempty(costs)
      pairs = matchpairs(costs, c^p);
      paid = sum(costs(sub2ind(size(costs), pairs(:, 1), pairs(:, 2))));
    end
    surplus = c^p * abs(size(costs, 1) - size(costs, 2));
    result(:, t) = ([paid + surplus; paid; surplus] / max([size(costs), 1])) .^ (1 / p);
  end
end
