function count = height(x)
% The number of rows, as in MATLAB.
  mlock();
  count = size(x, 1);
end
