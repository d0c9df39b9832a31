function gospa_worker(name, folders, stand_ins, stand_in_names, for_empty)
% Loads an Octave candidate and calls it on request. A request is its id, the number of outputs,
% whether both sets are empty, and the length and the text of a call. Replies are lines of JSON.
%
% The candidate may clear all functions, so this is one locked file. The files beside it may shadow
% any name, so this calls only built-in functions that MATLAB has too, which
% nobody redefines, and reaches the others through `builtin`.
  mlock();
  warning('off', 'backtrace');
  warning('off', 'Octave:shadowed-function');
  warning('off', 'Octave:function-name-clash');
  try
    cd(folders{1});
    addpath(folders{:});
    absent = {};
    for stand_in = stand_in_names
      if ~exist(stand_in{1}), absent(end + 1) = stand_in; end
    end
    addpath(stand_ins, '-end');
    builtin('__which__', name);  % parses it
    send(0, 'result', struct());
  catch failure
    send(0, 'error', failure.message);
    return
  end
  while true
    header = fscanf(0, '%f', 4);
    if numel(header) < 4, return, end
    if header(3), addpath(for_empty, '-end'); end
    serve(header(1), header(2), fread(0, [1, header(4)], 'char=>char'), absent);
    if header(3), rmpath(for_empty); end
  end
end

function serve(id, count, call, stand_ins)
  try
    outputs = cell(1, count);
    [outputs{:}] = evalin('base', call);  % where no name of ours hides one of the candidate's
    reply = struct('result', {outputs});
  catch failure
    reply = explained(failure);
  end
  try
    reply.stand_ins = used(stand_ins);
    reply.id = id;
    text = json(reply, 0);
  catch failure
    text = json(struct('id', id, 'obstacle', ['our worker failed: ' failure.message]), 0);
  end
  write(text);
end

function text = used(stand_ins)
% A stand-in begins with `mlock`, which shows that it has run.
  text = '';
  for name = stand_ins(:)'
    if mislocked(name{1}), text = [text ' ' name{1}]; end
  end
end

function reply = explained(failure)
  key = 'error';
  if ~isempty(regexpi(failure.identifier, 'unsupported|notimplemented', 'once'))
    key = 'unsupported';
  end
  reply = struct(key, failure.message);
  if isempty(failure.message), reply.(key) = failure.identifier; end
  reply.wants_objects = ~isempty(regexp(failure.message, 'indexed with [.{]|indexing undef', 'once'));
  for frame = failure.stack(:)'
    is_theirs = isempty(strfind(frame.name, 'gospa_worker')) && ~isempty(frame.file);
    if is_theirs && isempty(strfind(frame.file, '/share/octave/')) && strcmp(key, 'error')
      reply.file = frame.file;
      reply.error = sprintf('%s (%s, line %d)', reply.error, regexprep(frame.file, '.*/', ''), frame.line);
      return
    end
  end
end

function send(id, key, value)
  write(json(struct('id', id, key, value), 0));
end

function write(text)
  fprintf(1, '\n%s\n', text);
  builtin('fflush', 1);
end

function text = json(value, depth)
  if depth > 6
    text = 'null';
  elseif ischar(value)
    text = quoted(value(:)');
  elseif isstruct(value) && numel(value) == 1 || isobject(value) && ~isa(value, 'containers.Map')
    warning('off', 'Octave:classdef-to-struct', 'local');
    value = struct(value);
    text = '';
    for name = builtin('__fieldnames__', value)'
      text = [text ',' quoted(name{1}) ':' json(value.(name{1}), depth + 1)];
    end
    text = ['{' text(2:end) '}'];
  elseif iscell(value)
    text = '';
    for k = 1:numel(value)
      text = [text ',' json(value{k}, depth + 1)];
    end
    text = ['[' text(2:end) ']'];
  elseif ~isnumeric(value) && ~islogical(value)
    text = 'null';
  elseif isempty(value)
    text = '[]';
  elseif any(imag(value(:)))
    text = quoted(sprintf('%g%+gi', real(value(1)), imag(value(1))));
  else
    value = real(full(double(value(:, :))));
    text = sprintf('%.17g', value(1));
    if numel(value) > 1
      row = sprintf('%%.17g,%c', 32 * ones(1, size(value, 2)));
      text = sprintf(['[' row(1:end - 2) '],'], value');
      text = ['[' text(1:end - 1) ']'];
    end
    text = regexprep(text, {'Inf', 'NA'}, {'Infinity', 'NaN'});
  end
end

function text = quoted(value)
% The bytes of UTF-8 pass as they are.
  text = '"';
  for byte = double(value)
    if byte < 32 || byte == 34 || byte == 92
      text = [text sprintf('\\u%04x', byte)];
    else
      text(end + 1) = char(byte);
    end
  end
  text = [text '"'];
end
