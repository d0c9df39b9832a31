function average = mean(x, varargin)
% Takes MATLAB's flags 'omitnan', 'includenan' and 'all'.
  if any(strcmpi(varargin, 'all')), x = x(:); end
  counted = ~(isnan(x) & any(strcmpi(varargin, 'omitnan')));
  x(~counted) = 0;
  axis = varargin(cellfun(@isnumeric, varargin));
  average = sum(x, axis{:}) ./ sum(counted, axis{:});
end
