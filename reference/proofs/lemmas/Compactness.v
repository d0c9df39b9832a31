(** A Lipschitz function of finitely many bounded variables reaches its infimum.

    This is Bolzano and Weierstrass's theorem, with shrinking sets in place of a sequence, so
    that it needs no axiom of choice. *)

From Coq Require Import Lra Classical_Prop.
From Gospa Require Import Definitions.

Definition is_infimum {A} (P : A -> Prop) (F : A -> R) (v : R) : Prop :=
  (forall a, P a -> v <= F a) /\ forall e, 0 < e -> exists a, P a /\ F a <= v + e.

Lemma infimum {A} (P : A -> Prop) F :
  (exists a, P a) -> (forall a, P a -> 0 <= F a) -> { v | is_infimum P F v }.
Proof.
  intros Hsome Hpos.
  destruct (completeness (fun r => exists a, P a /\ r = - F a)) as (s & Hs & Hleast).
  - exists 0. intros r (a & ?%Hpos & ->). lra.
  - destruct Hsome as [a Ha]. eauto.
  - exists (- s). split.
    + intros a Ha. assert (- F a <= s) by eauto. lra.
    + intros e He. apply NNPP. intros Hnone. assert (s <= s - e); [|lra].
      apply Hleast. intros r (a & Ha & ->). apply Rnot_lt_le. intros ?. apply Hnone.
      exists a. split; [easy|lra].
Qed.

(** [P e] is a set that is not empty for e > 0, and shrinks with e. *)
Definition shrinking {A} (P : R -> A -> Prop) : Prop :=
  (forall e, 0 < e -> exists a, P e a) /\ forall e e' a, e <= e' -> P e a -> P e' a.

(** x is the limit superior of f. *)
Lemma limit_point {A} (P : R -> A -> Prop) f :
  shrinking P -> (forall e a, P e a -> 0 <= f a <= 1) ->
  exists x, shrinking (fun e a => P e a /\ Rabs (f a - x) <= e).
Proof.
  intros [Hsome Hgrow] Hrange.
  set (reached := fun t => forall e, 0 < e -> exists a, P e a /\ t <= f a).
  destruct (completeness reached) as (x & Hx & Hleast).
  - exists 1. intros t Ht. destruct (Ht 1) as (a & ?%Hrange & ?); lra.
  - exists 0. intros e [a Ha]%Hsome. exists a. split; [easy|]. now apply Hrange in Ha.
  - exists x. split; [|intros e e' a ? []; split; [eauto|lra]].
    intros e He. apply NNPP. intros Hnone. assert (x <= x - e); [|lra].
    apply Hleast. intros t Ht. apply Rnot_lt_le. intros Hlow. assert (x + e <= x); [|lra].
    apply Hx. intros e' He'. destruct (Ht (Rmin e e')) as (a & Ha & Hf); [now apply Rmin_pos|].
    exists a. split; [eauto using Rmin_r|]. apply Rnot_lt_le. intros ?. apply Hnone.
    exists a. split; [eauto using Rmin_l|split_Rabs; lra].
Qed.

Definition array := nat -> nat -> nat -> R.

Definition near (cells : list (nat * nat * nat)) (e : R) (W V : array) : Prop :=
  forall k i j, In (k, i, j) cells -> Rabs (W k i j - V k i j) <= e.

Lemma limit_array cells : forall P : R -> array -> Prop, shrinking P ->
  (forall e W k i j, P e W -> In (k, i, j) cells -> 0 <= W k i j <= 1) ->
  exists V, forall e, 0 < e -> exists W, P e W /\ near cells e W V.
Proof.
  induction cells as [|[[k0 i0] j0] cells IH]; intros P HP Hrange.
  - exists (fun _ _ _ => 0). intros e [W HW]%HP. now exists W.
  - destruct (limit_point P (fun W => W k0 i0 j0) HP) as [x Hx]; [eauto using in_eq|].
    destruct (IH _ Hx) as [V HV]; [intros ? ? ? ? ? []; eauto using in_cons|].
    exists (fun k i j => if ((k =? k0) && (i =? i0) && (j =? j0))%bool then x else V k i j).
    intros e (W & [HW Hfirst] & Hrest)%HV. exists W. split; [easy|]. intros k i j Hin.
    destruct (Nat.eqb_spec k k0), (Nat.eqb_spec i i0), (Nat.eqb_spec j j0); simpl;
      try (now subst); destruct Hin; (congruence || auto).
Qed.

Section Lipschitz.
  Variable cells : list (nat * nat * nat).

  Definition lipschitz (F : array -> R) : Prop :=
    exists L, 0 <= L /\ forall e W V, near cells e W V -> Rabs (F W - F V) <= L * e.

  Lemma lipschitz_const r : lipschitz (fun _ => r).
  Proof. exists 0. split; [lra|]. intros. split_Rabs; lra. Qed.

  Lemma lipschitz_cell k i j : In (k, i, j) cells -> lipschitz (fun W => W k i j).
  Proof. intros Hin. exists 1. split; [lra|]. intros e W V H. apply H in Hin. lra. Qed.

  Lemma lipschitz_plus F G : lipschitz F -> lipschitz G -> lipschitz (fun W => F W + G W).
  Proof.
    intros (L & ? & HF) (M & ? & HG). exists (L + M). split; [lra|]. intros e W V Hnear.
    generalize (HF _ _ _ Hnear) (HG _ _ _ Hnear). split_Rabs; lra.
  Qed.

  Lemma lipschitz_opp F : lipschitz F -> lipschitz (fun W => - F W).
  Proof. intros (L & ? & HF). exists L. split; [easy|]. intros e W V ?%HF. split_Rabs; lra. Qed.

  Lemma lipschitz_abs F : lipschitz F -> lipschitz (fun W => Rabs (F W)).
  Proof.
    intros (L & ? & HF). exists L. split; [easy|]. intros e W V ?%HF.
    eauto using Rle_trans, Rabs_triang_inv2.
  Qed.

  Lemma lipschitz_scale r F : lipschitz F -> lipschitz (fun W => r * F W).
  Proof.
    intros (L & ? & HF). pose proof (Rabs_pos r). exists (Rabs r * L). split; [nra|].
    intros e W V ?%HF. rewrite <- Rmult_minus_distr_l, Rabs_mult. nra.
  Qed.

  Lemma lipschitz_sum {A} (F : A -> array -> R) l :
    (forall a, In a l -> lipschitz (F a)) -> lipschitz (fun W => sum (fun a => F a W) l).
  Proof. induction l; simpl; intros; [apply lipschitz_const|apply lipschitz_plus; auto]. Qed.

  (** V is in the closure of P: it meets every Lipschitz constraint that all of P meets. *)
  Lemma infimum_reached P F v : lipschitz F -> is_infimum P F v ->
    (forall W k i j, P W -> In (k, i, j) cells -> 0 <= W k i j <= 1) ->
    exists V, F V <= v /\ forall G b, lipschitz G -> (forall W, P W -> G W <= b) -> G V <= b.
  Proof.
    intros HF [_ Hv] Hrange.
    destruct (limit_array cells (fun e W => P W /\ F W <= v + e)) as [V HV].
    { split; [easy|]. intros e e' W ? []. split; [easy|lra]. }
    { intros ? ? ? ? ? []. eauto. }
    assert (H : forall G b, lipschitz G ->
                (forall e W, 0 < e -> P W -> F W <= v + e -> G W <= b + e) -> G V <= b).
    { intros G b (L & HL & HG) Hb. apply le_epsilon. intros eps Heps.
      assert (He : 0 < eps / (L + 1)) by (apply Rdiv_lt_0_compat; lra).
      destruct (HV _ He) as (W & [HP HW] & Hnear%HG). specialize (Hb _ _ He HP HW).
      replace eps with ((L + 1) * (eps / (L + 1))) by (field; lra). split_Rabs; lra. }
    exists V. split; [auto|]. intros G b HG Hb. apply H; [easy|]. intros e W ? ?%Hb _. lra.
  Qed.
End Lipschitz.
