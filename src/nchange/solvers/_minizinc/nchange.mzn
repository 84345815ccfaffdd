% The change constraint and its relatives, under the names and argument order of the Global
% Constraint Catalog. Each may be reified, and each count also comes as a function.

include "among_low_up.mzn";
include "change.mzn";
include "change_pair.mzn";
include "change_partition.mzn";
include "change_vectors.mzn";
include "changeover.mzn";
include "circular_change.mzn";
include "cyclic_change.mzn";
include "cyclic_change_joker.mzn";
include "distance_change.mzn";
include "forbid.mzn";
include "increasing_nvalue.mzn";
include "limit.mzn";
include "longest_change.mzn";
include "pattern.mzn";
include "seq_bin.mzn";
include "smooth.mzn";
include "stretch_path.mzn";
include "stretch_path_partition.mzn";
include "variation.mzn";
