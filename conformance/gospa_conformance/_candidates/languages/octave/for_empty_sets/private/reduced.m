function result = reduced(name, x, varargin)
% Along a stated axis, Octave reduces a 0 by 0 array as if it were 0 by 1. MATLAB does not.
  if ndims(x) == 2 && size(x, 1) + size(x, 2) == 0 && nargin > 2 && isnumeric(varargin{1})
    result = zeros(double(varargin{1} == [1 2]));
  else
    result = builtin(name, x, varargin{:});
  end
end
