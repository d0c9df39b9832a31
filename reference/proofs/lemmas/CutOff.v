(** A metric that is cut off at c is still a metric. *)

From Coq Require Import Lra.
From Gospa Require Import Definitions Power.

Section CutOff.
  Context {T : Type} (d : T -> T -> R) (c p : R).

  Lemma cut_off_le x y : 0 < p -> Rmin (d x y) c ** p <= c ** p.
  Proof. auto using power_le, Rmin_r. Qed.

  Hypotheses (d_metric : is_metric eq d) (c_pos : 0 < c).

  Lemma cut_off_nonneg x y : 0 <= Rmin (d x y) c.
  Proof. apply Rmin_glb; [apply d_metric|lra]. Qed.

  Lemma cut_off_zero x y : Rmin (d x y) c ** p = 0 <-> Some x = Some y.
  Proof.
    rewrite power_eq_zero by apply cut_off_nonneg.
    transitivity (d x y = 0); [unfold Rmin; destruct Rle_dec; split; lra|].
    rewrite (definite _ _ d_metric). split; congruence.
  Qed.

  Lemma cut_off_splits s t x y z : 1 <= p -> splits p s t ->
    Rmin (d x y) c ** p <= s * Rmin (d x z) c ** p + t * Rmin (d z y) c ** p.
  Proof.
    intros Hp H. apply splits_triangle; auto using cut_off_nonneg.
    pose proof (non_negative _ _ d_metric) as Hpos.
    generalize (Hpos x z) (Hpos z y) (triangle _ _ d_metric x y z).
    unfold Rmin. repeat destruct Rle_dec; lra.
  Qed.
End CutOff.
