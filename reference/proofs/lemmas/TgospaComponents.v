(** Groups of trajectories that are never close to each other can be solved apart. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions Lists Sums Soft Binary.
From Gospa Require Import TgospaForms TgospaPairs TgospaReductions.

Lemma range_split f a b : sum f (seq 0 (a + b)) = \sum_(i < a) f i + \sum_(i < b) f (a + i)%nat.
Proof.
  induction b as [|b IH]; [now rewrite Nat.add_0_r, Rplus_0_r|].
  rewrite Nat.add_succ_r, (sum_last f), sum_last, <- Rplus_assoc. now f_equal.
Qed.

Definition second_block (n m : nat) (w : matrix) : matrix := fun i j => w (n + i)%nat (m + j)%nat.

Definition diagonal (n m : nat) (u v : matrix) : matrix := fun i j =>
  if i <? n then if j <? m then u i j else 0 else if j <? m then 0 else v (i - n)%nat (j - m)%nat.

Lemma past_first n i : (n + i <? n) = false /\ (n + i - n = i)%nat.
Proof. rewrite Nat.ltb_ge. lia. Qed.

Lemma diagonal_blocks n m u v i j :
  ((i < n)%nat -> (j < m)%nat -> diagonal n m u v i j = u i j) /\
  ((i < n)%nat -> diagonal n m u v i (m + j)%nat = 0) /\
  ((j < m)%nat -> diagonal n m u v (n + i)%nat j = 0) /\
  diagonal n m u v (n + i)%nat (m + j)%nat = v i j.
Proof.
  unfold diagonal. destruct (past_first n i) as [-> ->], (past_first m j) as [-> ->].
  now repeat split; repeat intros ->%Nat.ltb_lt.
Qed.

Lemma in_blocks (P : nat -> Prop) a b :
  (forall i, (i < a)%nat -> P i) -> (forall i, (i < b)%nat -> P (a + i)%nat) ->
  forall i, (i < a + b)%nat -> P i.
Proof.
  intros H H' i Hi. destruct (Nat.lt_ge_cases i a); [auto|].
  replace i with (a + (i - a))%nat by lia. apply H'. lia.
Qed.

Lemma packing_diagonal f n m n' m' u v : packing f n m u -> packing f n' m' v ->
  packing f (n + n') (m + m') (diagonal n m u v).
Proof.
  intros Hu Hv. pose proof (diagonal_blocks n m u v) as H. split.
  - intros i j Hi Hj. unfold diagonal.
    destruct (Nat.ltb_spec i n), (Nat.ltb_spec j m); auto using Rle_refl, whole_zero;
      [apply Hu|apply Hv]; lia.
  - refine (in_blocks _ _ _ _ _); intros i Hi; rewrite range_split.
    + rewrite (range_null _ m'), Rplus_0_r, (range_ext _ (fun j => u i j));
        intros; now apply H || apply Hu.
    + rewrite (range_null _ m), Rplus_0_l, (range_ext _ (fun j => v i j));
        intros; now apply H || apply Hv.
  - refine (in_blocks _ _ _ _ _); intros j Hj; rewrite range_split.
    + rewrite (range_null _ n'), Rplus_0_r, (range_ext _ (fun i => u i j));
        intros; now apply H || apply Hu.
    + rewrite (range_null _ n), Rplus_0_l, (range_ext _ (fun i => v i j));
        intros; now apply H || apply Hv.
Qed.

Lemma packing_blocks f n m n' m' w : packing f (n + n') (m + m') w ->
  packing f n m w /\ packing f n' m' (second_block n m w).
Proof.
  intros [Hw Hrows Hcolumns].
  assert (Hparts : forall g a b,
    sum g (seq 0 (a + b)) <= 1 -> (forall i, (i < a + b)%nat -> 0 <= g i) ->
    \sum_(i < a) g i <= 1 /\ \sum_(i < b) g (a + i)%nat <= 1).
  { intros g a b Hsum Hg. rewrite range_split in Hsum.
    enough (0 <= \sum_(i < a) g i /\ 0 <= \sum_(i < b) g (a + i)%nat) by lra.
    split; apply range_nonneg; intros; apply Hg; lia. }
  split; (split; [intros; apply Hw; lia|intros i Hi|intros j Hj]);
    [apply (Hparts (fun j => w i j) m m')|apply (Hparts (fun i => w i j) n n')
    |apply (Hparts (fun j => w (n + i)%nat j) m m')|apply (Hparts (fun i => w i (m + j)%nat) n n')];
    intros; (apply Hrows || apply Hcolumns || apply Hw); lia.
Qed.

Section Components.
  Context {T : Type} (d : T -> T -> R) (c p gamma rho : R) (time : timeline).
  Hypothesis weights_pos : positive_weights time.
  Variables X X' Y Y' : list (trajectory T).
  Notation n := (length X).
  Notation m := (length Y).
  Notation cost := (pair_cost d c p rho).
  Notation by_pairs := (by_pairs cost p gamma time).
  Notation pair_terms := (pair_terms cost p gamma time).

  Lemma by_pairs_blocks V : by_pairs (X ++ X') (Y ++ Y') V
    = by_pairs X Y V + by_pairs X' Y' (fun k => second_block n m (V k))
      + pair_terms X Y' (fun k i j => V k i (m + j)%nat)
      + pair_terms X' Y (fun k i j => V k (n + i)%nat j).
  Proof.
    assert (H : forall (Z Z' : list (trajectory T)) g,
      \sum_(i < length (Z ++ Z')) g (nth i (Z ++ Z') dummy) i
      = \sum_(i < length Z) g (nth i Z dummy) i
        + \sum_(i < length Z') g (nth i Z' dummy) (length Z + i)%nat).
    { intros. rewrite app_length, range_split.
      f_equal; apply range_ext; intros; now rewrite ?app_nth2_plus, ?app_nth1. }
    unfold TgospaPairs.by_pairs, TgospaPairs.pair_terms, second_block. rewrite !sum_app.
    erewrite (sum_ext _ _ (seq 0 (length (X ++ X')))).
    2: { intros i _. apply (H Y Y' (fun y j => pair_term _ _ _ _ _ y (fun k => V k i j))). }
    rewrite (H X X' (fun x i =>
      \sum_(j < m) pair_term cost p gamma time x (nth j Y dummy) (fun k => V k i j)
      + \sum_(j < length Y') pair_term cost p gamma time x (nth j Y' dummy)
                                       (fun k => V k i (m + j)%nat))).
    rewrite !sum_plus. lra.
  Qed.

  Lemma pair_terms_ext A B V V' :
    (forall k i j, (i < length A)%nat -> (j < length B)%nat -> V k i j = V' k i j) ->
    pair_terms A B V = pair_terms A B V'.
  Proof.
    intros H. do 2 (apply range_ext; intros). f_equal.
    apply FunctionalExtensionality.functional_extensionality. auto.
  Qed.

  Lemma by_pairs_diagonal U V :
    by_pairs (X ++ X') (Y ++ Y') (fun k => diagonal n m (U k) (V k))
    = by_pairs X Y U + by_pairs X' Y' V.
  Proof.
    assert (Hunused : forall A B, pair_terms A B (fun _ _ _ => 0) = 0)
      by (intros; do 2 (apply sum_null; intros); apply pair_term_unused).
    rewrite by_pairs_blocks. unfold TgospaPairs.by_pairs.
    rewrite (pair_terms_ext X Y _ U), (pair_terms_ext X' Y' _ V),
      (pair_terms_ext X Y' _ (fun _ _ _ => 0)), (pair_terms_ext X' Y _ (fun _ _ _ => 0)), !Hunused
      by (intros; now apply diagonal_blocks).
    lra.
  Qed.

  Lemma far_terms A B V : (forall i j, never_close d c time A B i j) -> 0 <= pair_terms A B V.
  Proof.
    intros H. do 2 (apply range_nonneg; intros). apply pair_term_nonneg; [easy|].
    intros. now apply gain_far, H.
  Qed.

  Lemma components f D : solves cost p gamma time f D ->
    (forall i j, never_close d c time X Y' i j) -> (forall i j, never_close d c time X' Y i j) ->
    D (X ++ X') (Y ++ Y') ** p = D X Y ** p + D X' Y' ** p.
  Proof.
    intros HD Hfar Hfar'.
    pose proof (fun A B => optimum_by_pairs cost p gamma time eq_refl f A B _ (proj2 (HD A B)))
      as H.
    apply (is_minimum_unique _ _ _ _ (H _ _)). rewrite !app_length.
    destruct (H X Y) as [(U & HU & Ucost) Ule], (H X' Y') as [(V & HV & Vcost) Vle]. split.
    - exists (fun k => diagonal n m (U k) (V k)). rewrite by_pairs_diagonal.
      split; [|lra]. intros k Hk. auto using packing_diagonal.
    - intros W HW. rewrite by_pairs_blocks.
      generalize (far_terms X Y' (fun k i j => W k i (m + j)%nat) Hfar)
        (far_terms X' Y (fun k i j => W k (n + i)%nat j) Hfar')
        (Ule W (fun k Hk => proj1 (packing_blocks _ _ _ _ _ _ (HW k Hk))))
        (Vle _ (fun k Hk => proj2 (packing_blocks _ _ _ _ _ _ (HW k Hk)))).
      lra.
  Qed.
End Components.
