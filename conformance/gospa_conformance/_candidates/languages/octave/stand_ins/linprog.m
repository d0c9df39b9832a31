function [x, value, flag, output] = linprog(f, varargin)
% Minimises f' x where A x <= b, Aeq x = beq and lb <= x <= ub, as in MATLAB's Optimization Toolbox.
  mlock();
  if isstruct(f)
    [x, value, flag, output] = solve_with_glpk(f);
  else
    [x, value, flag, output] = solve_with_glpk(f, [], varargin{:});
  end
end
