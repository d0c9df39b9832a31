function [x, value, flag, output] = solve_with_glpk(varargin)
% Takes the arguments of intlinprog, or a struct of them. A start and options are ignored.
  names = {'f', 'intcon', 'Aineq', 'bineq', 'Aeq', 'beq', 'lb', 'ub'};
  problem = cell2struct(cell(size(names)), names, 2);
  for k = 1:numel(names)
    if isstruct(varargin{1}) && isfield(varargin{1}, names{k})
      problem.(names{k}) = varargin{1}.(names{k});
    elseif k <= nargin && (isnumeric(varargin{k}) || islogical(varargin{k}))
      problem.(names{k}) = double(varargin{k});
    end
  end
  count = numel(problem.f);
  [A, b] = checked(problem.Aineq, problem.bineq, count, 'A', 'b');
  [Aeq, beq] = checked(problem.Aeq, problem.beq, count, 'Aeq', 'beq');
  lb = -inf(count, 1);
  ub = inf(count, 1);
  lb(1:numel(problem.lb)) = problem.lb;
  ub(1:numel(problem.ub)) = problem.ub;
  kinds = repmat('C', 1, count);
  kinds(problem.intcon) = 'I';
  lb(problem.intcon) = ceil(lb(problem.intcon));
  ub(problem.intcon) = floor(ub(problem.intcon));
  % glpk needs a row, so there is a free one.
  senses = [repmat('U', 1, numel(b)), repmat('S', 1, numel(beq)), 'F'];
  [x, value, failure, extra] = glpk(full(problem.f(:)), [A; Aeq; sparse(1, count)], [b; beq; 0], ...
                                    lb, ub, senses, kinds, 1, struct('msglev', 0));
  flag = 1;
  output = struct('message', 'Optimal solution found.');
  if failure || extra.status ~= 5
    [x, value, flag] = deal([], [], -2 - (failure == 11 || extra.status == 6));
    output.message = 'No optimal solution found.';
  end
end

function [A, b] = checked(A, b, count, matrix, vector)
  b = full(b(:));
  if isempty(A) && isempty(b), A = sparse(0, count); end
  if size(A, 1) ~= numel(b)
    error('The number of rows in %s must be the same as the length of %s.', matrix, vector);
  elseif size(A, 2) ~= count
    error('The number of columns in %s must be the same as the length of f.', matrix);
  end
end
