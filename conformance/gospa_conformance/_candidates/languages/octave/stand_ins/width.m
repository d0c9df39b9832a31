function count = width(x)
% The number of columns, as in MATLAB.
  mlock();
  count = size(x, 2);
end
