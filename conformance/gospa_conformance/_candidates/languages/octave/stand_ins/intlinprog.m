function [x, value, flag, output] = intlinprog(f, varargin)
% Like linprog, but the second argument lists the variables that must be integers.
  mlock();
  [x, value, flag, output] = solve_with_glpk(f, varargin{:});
end
