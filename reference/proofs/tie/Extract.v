(** The model as OCaml. Numbers stay Coq's own binary ones: no arithmetic is replaced. *)

From Coq Require Import ExtrOcamlBasic.
From Gospa Require Import Definitions Model.

Extraction "tie/model.ml"
  permutations assignment_sets gospa_power ospa_power assignments_power optimal_assignments
  dual_bound
  trajectory_of assignment_sequences tgospa_power ospa2_power lp_primal_bound lp_dual_bound.
