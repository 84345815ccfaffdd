include "nchange_internal.mzn";

% Holds if and only if, on exactly nchange pairs of neighbouring rows, some column's own relation
% holds.
predicate change_vectors(
  var int: nchange, array[int, int] of var $$E: vectors, array[int] of string: ctrs
) = nchange = change_vectors(vectors, ctrs);

function var int: change_vectors(array[int, int] of var $$E: vectors, array[int] of string: ctrs) =
  let {
    constraint assert(length(vectors) > 0, "the sequence has no positions");
    array[int] of var int: cells = nchange_ints([v | v in vectors]);
    array[int] of string: relations = [ctr | ctr in ctrs];
    int: width = length(ctrs);
    constraint assert(card(index_set_2of2(vectors)) = width, "each column needs one relation");
  } in sum(row in 1..length(cells) div width - 1)(
    exists(k in 1..width)(
      nchange_compare([cells[(row - 1) * width + k]], relations[k], [cells[row * width + k]])[1]));
