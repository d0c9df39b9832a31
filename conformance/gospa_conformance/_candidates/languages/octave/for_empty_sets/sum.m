function result = sum(varargin)
  result = reduced('sum', varargin{:});
end
