include "nchange_internal.mzn";

% Holds if and only if each maximal run of values in p[k] has a length in lmin[k]..lmax[k].
predicate stretch_path_partition(
  array[int] of var $$E: variables,
  array[int] of set of $$F: p, array[int] of int: lmin, array[int] of int: lmax
) =
  let {
    array[int] of set of int: sets = p;
    constraint assert(
      index_set(p) = index_set(lmin) /\ index_set(p) = index_set(lmax),
      "p, lmin and lmax must have the same index set");
    array[int] of var int: x = nchange_ints(variables);
  } in nchange_stretches(x, sets, lmin, lmax);

predicate nchange_stretches(
  array[int] of var int: x,
  array[int] of set of int: p, array[int] of int: lmin, array[int] of int: lmax
) = forall(k in index_set(p))(nchange_runs([v in p[k] | v in x], lmin[k], lmax[k]));

predicate nchange_runs(array[int] of var bool: inside, int: lmin, int: lmax) =
  let {
    int: n = length(inside);
    constraint assert(0 <= lmin /\ lmin <= lmax, "a run's bounds must have 0 <= lmin <= lmax");
  } in
  forall(i in 1..n - lmax)(not forall(j in i..i + lmax)(inside[j])) /\
  forall(i in 1..n)(
    inside[i] /\ if i > 1 then not inside[i - 1] else true endif ->
    if i + lmin - 1 <= n then forall(j in i + 1..i + lmin - 1)(inside[j]) else false endif);
