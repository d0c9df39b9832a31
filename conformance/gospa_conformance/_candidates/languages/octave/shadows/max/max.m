function [value, varargout] = max(a, varargin)
% Takes MATLAB's flags 'omitnan' and 'includenan'.
  includes = strcmpi(varargin, 'includenan');
  others = varargin(~includes & ~strcmpi(varargin, 'omitnan'));
  [value, varargout{1:nargout - 1}] = builtin('max', a, others{:});
  if any(includes) && numel(others) == 1
    value(isnan(a) | isnan(others{1})) = NaN;
  elseif any(includes)
    value(any(isnan(a), others{2:end})) = NaN;
  end
end
