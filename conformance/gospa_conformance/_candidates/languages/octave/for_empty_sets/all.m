function result = all(varargin)
  result = reduced('all', varargin{:});
end
