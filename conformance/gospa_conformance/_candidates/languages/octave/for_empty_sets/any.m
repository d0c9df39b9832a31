function result = any(varargin)
  result = reduced('any', varargin{:});
end
