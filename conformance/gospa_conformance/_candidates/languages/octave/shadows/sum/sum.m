function total = sum(x, varargin)
% Takes MATLAB's flags 'omitnan', 'includenan' and 'all'.
  [omits, whole] = deal(strcmpi(varargin, 'omitnan'), strcmpi(varargin, 'all'));
  if any(omits), x(isnan(x)) = 0; end
  if any(whole), x = x(:); end
  total = builtin('sum', x, varargin{~omits & ~whole & ~strcmpi(varargin, 'includenan')});
  if nargin > 1 && isnumeric(varargin{1}) && isequal(size(x), [0 0])  % Octave reads it as 0 by 1.
    total = zeros(double(varargin{1} == [1 2]));
  end
end
