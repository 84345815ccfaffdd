include "change.mzn";

% Holds if and only if b holds on every pair of neighbours, and there are n maximal runs within
% which c holds on every pair. b may be "true", which allows any pair.
predicate seq_bin(var int: n, array[int] of var $$E: x, string: c, string: b) =
  n = seq_bin(x, c, b);

function var int: seq_bin(array[int] of var $$E: x, string: c, string: b) =
  let { constraint if b = "true" then true else forall(nchange_signature(x, b)) endif } in
  length(x) - change(x, c);
