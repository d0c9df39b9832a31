function change = diff(x, varargin)
% As in MATLAB, the differences along an axis of length 1 are empty, even if it is the last.
  if nargin == 3 && size(x, varargin{2}) == 1
    shape = [size(x), ones(1, varargin{2} - ndims(x))];
    shape(varargin{2}) = 0;
    change = zeros(shape);
  else
    change = builtin('diff', x, varargin{:});
  end
end
