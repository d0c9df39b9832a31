function d = pdist2(x, y, name, order)
% The distances between the rows of x and the rows of y, as in MATLAB's Statistics Toolbox.
  mlock();
  if nargin < 3, name = 'euclidean'; end
  if nargin < 4, order = 2; end
  if size(x, 2) ~= size(y, 2)
    error('stats:pdist2:SizeMismatch', 'X and Y must have the same number of columns.');
  end
  difference = abs(permute(x, [1 3 2]) - permute(y, [3 1 2]));
  d = zeros(size(x, 1), size(y, 1));
  if isempty(d)
    return  % Octave would sum a 0 by 0 array to 0 by 1.
  elseif ~ischar(name)
    for row = 1:size(x, 1)
      d(row, :) = name(x(row, :), y);
    end
  elseif strcmpi(name, 'euclidean')
    d = sqrt(sum(difference .^ 2, 3));
  elseif strcmpi(name, 'squaredeuclidean')
    d = sum(difference .^ 2, 3);
  elseif strcmpi(name, 'cityblock')
    d = sum(difference, 3);
  elseif strcmpi(name, 'chebychev')
    d = max(difference, [], 3);
  elseif strcmpi(name, 'minkowski')
    d = sum(difference .^ order, 3) .^ (1 / order);
  else
    error('gospa:unsupported', 'our stand-in for pdist2 has no distance "%s"', name);
  end
end
