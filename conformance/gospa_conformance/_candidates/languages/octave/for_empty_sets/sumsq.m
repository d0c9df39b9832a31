function result = sumsq(varargin)
  result = reduced('sumsq', varargin{:});
end
