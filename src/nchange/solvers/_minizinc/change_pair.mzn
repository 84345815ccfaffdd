include "change_vectors.mzn";

% Holds if and only if `x ctrx x2` or `y ctry y2` holds on exactly nchange pairs of neighbouring
% rows (x, y) and (x2, y2).
predicate change_pair(
  var int: nchange, array[int, int] of var $$E: pairs, string: ctrx, string: ctry
) = nchange = change_pair(pairs, ctrx, ctry);

function var int: change_pair(array[int, int] of var $$E: pairs, string: ctrx, string: ctry) =
  change_vectors(pairs, [ctrx, ctry]);
