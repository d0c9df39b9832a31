function options = optimoptions(varargin)
% The stand-ins for linprog and intlinprog have no options.
  mlock();
  options = struct();
end
