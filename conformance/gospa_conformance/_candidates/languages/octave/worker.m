% Loads an Octave candidate and calls it on request. Its arguments are the folder and the name.
% A request is its id, the number of outputs, and the length and text of a cell array of inputs.
% Replies are lines of JSON.
1;

function text = gospa_worker_list(values)
  parts = cellfun(@gospa_worker_json, values(:)', 'UniformOutput', false);
  text = ['[' strjoin(parts, ',') ']'];
end

function text = gospa_worker_json(value)
  if ischar(value)
    text = ['"' sprintf('\\u%04x', double(value)) '"'];
    if isempty(value), text = '""'; end
  elseif isstruct(value) && isscalar(value)
    entry = @(name) [gospa_worker_json(name) ':' gospa_worker_json(value.(name))];
    text = ['{' strjoin(cellfun(entry, fieldnames(value)', 'UniformOutput', false), ',') '}'];
  elseif iscell(value)
    text = gospa_worker_list(value);
  elseif ~isnumeric(value) && ~islogical(value)
    text = 'null';
  elseif isempty(value)
    text = '[]';
  elseif ~isreal(value)
    text = gospa_worker_json(num2str(value(1)));
  elseif isscalar(value)
    text = regexprep(sprintf('%.17g', full(value)), {'Inf', 'NA$'}, {'Infinity', 'NaN'});
  else
    value = full(double(value(:, :)));
    row = ['[' repmat('%.17g,', 1, columns(value) - 1) '%.17g],'];
    text = regexprep(['[' sprintf(row, value')(1:end - 1) ']'], 'Inf', 'Infinity');
  end
end

function gospa_worker_send(id, key, value)
  printf('\n{"id":%d,"%s":%s}\n', id, key, gospa_worker_json(value));
  fflush(stdout);
end

function gospa_worker_serve(folder, name)
  try
    cd(folder);
    nargin(name);
    gospa_worker_send(0, 'result', struct('version', version()));
  catch failure
    gospa_worker_send(0, 'error', failure.message);
    return
  end
  while numel(header = fscanf(stdin, '%f', 3)) == 3
    inputs = eval(fread(stdin, [1, header(3)], 'char=>char'));
    outputs = cell(1, header(2));
    try
      [outputs{:}] = feval(name, inputs{:});
      gospa_worker_send(header(1), 'result', outputs);
    catch failure
      refused = ~isempty(regexpi(failure.identifier, 'unsupported|notimplemented', 'once'));
      gospa_worker_send(header(1), merge(refused, 'unsupported', 'error'), failure.message);
    end
  end
end

gospa_worker_serve(argv(){1}, argv(){2});
