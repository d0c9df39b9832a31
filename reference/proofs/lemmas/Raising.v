(** Raising the share of one pair over a stretch of steps, at the expense of its rivals. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions Lists Sums Soft Binary TgospaPairs Rivals.

Definition without (j : nat) (f : nat -> R) (j' : nat) : R := if j' =? j then 0 else f j'.

Lemma sum_without f m j : (j < m)%nat -> \sum_(j' < m) f j' = f j + \sum_(j' < m) without j f j'.
Proof.
  intros Hj. rewrite <- (range_pick f m j Hj), <- sum_plus. apply sum_ext. intros j' _.
  unfold without. destruct (j' =? j); simpl; lra.
Qed.

(** A table that is 0 outside row i and column j. *)
Lemma sum_cross (G : matrix) n m i j : (i < n)%nat -> (j < m)%nat ->
  (forall i' j', i' <> i -> j' <> j -> G i' j' = 0) ->
  \sum_(i' < n) \sum_(j' < m) G i' j'
  = G i j + \sum_(j' < m) without j (G i) j' + \sum_(i' < n) without i (fun i' => G i' j) i'.
Proof.
  intros Hi Hj H. rewrite (sum_without _ n i Hi), (sum_without (G i) m j Hj). f_equal.
  apply sum_ext. intros i' _. unfold without. destruct (Nat.eqb_spec i' i); [easy|].
  apply (range_single (fun j' => G i' j')); auto.
Qed.

(** The pair's row or its column: [f t j] is the pair's own share. *)
Section Line.
  Variables (K m j : nat) (f : nat -> nat -> R) (e : R).
  Hypotheses (j_range : (j < m)%nat) (e_pos : 0 < e).
  Hypothesis e_small : forall t j', (t < K)%nat -> (j' < m)%nat -> f t j' = 0 \/ e <= f t j'.
  Hypothesis f_sums : forall t, (t < K)%nat -> \sum_(j' < m) f t j' <= 1.

  Definition others (t : nat) : nat -> R := without j (f t).
  Definition given_up (on : bool) (t : nat) : nat -> R := room_if m others e on t.

  Lemma others_small t j' : (t < K)%nat -> (j' < m)%nat -> others t j' = 0 \/ e <= others t j'.
  Proof. unfold others, without. destruct (j' =? j); auto. Qed.

  Lemma given_up_cases on t j' : (t < K)%nat -> (j' < m)%nat ->
    0 <= given_up on t j' <= others t j' /\ (given_up on t j' = 0 \/ given_up on t j' = e).
  Proof.
    intros Ht Hj. generalize (room_cases K m others e e_pos others_small t j' Ht Hj).
    unfold given_up, room_if. destruct on; lra.
  Qed.

  Lemma given_up_own on t : (t < K)%nat -> given_up on t j = 0.
  Proof.
    intros Ht. generalize (given_up_cases on t j Ht j_range). unfold others, without.
    rewrite Nat.eqb_refl. lra.
  Qed.

  Lemma full_has_no_rival t : (t < K)%nat -> f t j = 1 -> no_rival m others t.
  Proof.
    intros Ht Hfull. assert (Hpos : forall j', (j' < m)%nat -> 0 <= others t j')
      by (intros j' Hj; destruct (others_small t j' Ht Hj); lra).
    refine (range_zero (fun j' => others t j') m Hpos _).
    generalize (f_sums t Ht) (range_nonneg (fun j' => others t j') m Hpos).
    rewrite (sum_without (f t) m j j_range). unfold others. lra.
  Qed.

  Lemma line_fits on t : (t < K)%nat -> (on = true -> f t j + e <= 1) ->
    \sum_(j' < m) (if j' =? j then f t j' + e * bit on else f t j' - given_up on t j') <= 1.
  Proof.
    intros Ht Hroom.
    rewrite (sum_ext _ (fun j' => f t j' + e * bit on * bit (j' =? j) - given_up on t j')).
    2: { intros j' _.
         destruct (Nat.eqb_spec j' j) as [->|]; rewrite ?given_up_own by easy; simpl; lra. }
    rewrite sum_minus, sum_plus, range_pick by easy. pose proof (f_sums t Ht) as Hsum.
    change (sum (f t)) with (sum (fun j' => f t j')). unfold given_up, room_if.
    destruct on; cbn [bit]; [|rewrite sum_const; lra].
    destruct (room_total m others e t) as [->|[-> Hnone]]; [lra|].
    rewrite (sum_without (f t) m j j_range), range_null by exact Hnone.
    specialize (Hroom eq_refl). lra.
  Qed.

  Lemma line_loss on t gain : gain m = 0 -> exists j', (j' <= m)%nat /\ j' <> j /\
    \sum_(j' < m) gain j' * given_up on t j' = e * bit on * gain j'.
  Proof.
    intros Hdummy. unfold given_up, room_if. destruct on; cbn [bit].
    2: { exists m. repeat split; try lia. rewrite sum_scale_r. lra. }
    rewrite room_cost. generalize (rival_spec m others t). destruct rival as [x|].
    - intros [Hx Hshare]. exists x. repeat split; [lia| |lra].
      intros ->. apply Hshare. unfold others, without. now rewrite Nat.eqb_refl.
    - exists m. repeat split; try lia. nra.
  Qed.
End Line.

Section Raising.
  Variables (form : form) (K n m i j : nat) (W : nat -> matrix) (e : R) (on : nat -> bool).
  Hypotheses (i_range : (i < n)%nat) (j_range : (j < m)%nat) (e_pos : 0 < e).
  Hypothesis W_packs : forall t, (t < K)%nat -> packing form n m (W t).
  Hypothesis e_small : forall t i' j',
    (t < K)%nat -> (i' < n)%nat -> (j' < m)%nat -> W t i' j' = 0 \/ e <= W t i' j'.

  Let row t j' := W t i j'.
  Let column t i' := W t i' j.
  Let from_row t := given_up m j row e (on t) t.
  Let from_column t := given_up n i column e (on t) t.

  Let row_small t j' : (t < K)%nat -> (j' < m)%nat -> row t j' = 0 \/ e <= row t j'.
  Proof. intros. now apply e_small. Qed.
  Let column_small t i' : (t < K)%nat -> (i' < n)%nat -> column t i' = 0 \/ e <= column t i'.
  Proof. intros. now apply e_small. Qed.
  Let row_sums t : (t < K)%nat -> \sum_(j' < m) row t j' <= 1.
  Proof. intros Ht. now apply (W_packs t Ht). Qed.
  Let column_sums t : (t < K)%nat -> \sum_(i' < n) column t i' <= 1.
  Proof. intros Ht. now apply (W_packs t Ht). Qed.

  Definition raised (t : nat) : matrix := fun i' j' =>
    if i' =? i then if j' =? j then W t i' j' + e * bit (on t) else W t i' j' - from_row t j'
    else if j' =? j then W t i' j' - from_column t i' else W t i' j'.

  Lemma raised_entries t i' j' : (form = Integer -> whole e) ->
    (t < K)%nat -> (i' < n)%nat -> (j' < m)%nat ->
    (0 <= raised t i' j' /\ (form = Integer -> whole (raised t i' j'))) /\
    (i' <> i \/ j' <> j -> raised t i' j' <= W t i' j').
  Proof.
    intros He Ht Hi Hj.
    destruct (packing_entries _ _ _ _ (W_packs t Ht) i' j' Hi Hj) as [Hpos Hwhole].
    assert (Hsteps : forall r, r = 0 \/ r = e -> form = Integer ->
                               whole (W t i' j' + r) /\ whole (W t i' j' - r))
      by (intros r [-> | ->] Hf; apply whole_plus; auto using whole_zero).
    destruct (given_up_cases K m j row e e_pos row_small (on t) t j' Ht Hj) as [Hrow ?].
    destruct (given_up_cases K n i column e e_pos column_small (on t) t i' Ht Hi) as [Hcolumn ?].
    revert Hrow Hcolumn. unfold raised, others, without. fold (from_row t) (from_column t).
    unfold row, column.
    assert (e * bit (on t) = 0 \/ e * bit (on t) = e) by (destruct on; simpl; lra).
    destruct (Nat.eqb_spec i' i) as [->|], (Nat.eqb_spec j' j) as [->|]; intros;
      repeat split; intros; try lra; try lia; auto; now apply Hsteps.
  Qed.

  Lemma raised_packs t : (form = Integer -> whole e) -> (t < K)%nat ->
    (on t = true -> W t i j + e <= 1) -> packing form n m (raised t).
  Proof.
    intros He Ht Hroom. split; [intros; now apply raised_entries|intros i' Hi|intros j' Hj].
    - destruct (Nat.eq_dec i' i) as [->|].
      + unfold raised. rewrite Nat.eqb_refl. now apply (line_fits K m j row).
      + eapply Rle_trans; [|apply (packing_rows _ _ _ _ (W_packs t Ht) i' Hi)].
        apply range_le. intros. apply raised_entries; auto.
    - destruct (Nat.eq_dec j' j) as [->|].
      + unfold raised. rewrite Nat.eqb_refl. now apply (line_fits K n i column).
      + eapply Rle_trans; [|apply (packing_columns _ _ _ _ (W_packs t Ht) j' Hj)].
        apply range_le. intros. apply raised_entries; auto.
  Qed.

  Lemma raised_gain t (gain : matrix) margin : (t < K)%nat -> gain i m = 0 -> gain n j = 0 ->
    (forall i' j', (i' <= n)%nat -> (j' <= m)%nat -> i' <> i -> j' <> j ->
                   margin <= gain i j - gain i j' - gain i' j) ->
    \sum_(i' < n) \sum_(j' < m) gain i' j' * W t i' j' + e * (margin * bit (on t))
    <= \sum_(i' < n) \sum_(j' < m) gain i' j' * raised t i' j'.
  Proof.
    intros Ht Hrow Hcolumn Hmargin.
    destruct (line_loss m j row e j_range e_pos (on t) t (gain i) Hrow)
      as (y & Hy & Hyj & Hrow_loss).
    destruct (line_loss n i column e i_range e_pos (on t) t (fun i' => gain i' j) Hcolumn)
      as (x & Hx & Hxi & Hcolumn_loss).
    pose proof (sum_cross (fun i' j' => gain i' j' * W t i' j' - gain i' j' * raised t i' j')
                          n m i j i_range j_range) as H. cbv beta in H.
    erewrite sum_ext, sum_minus in H by (intros; apply sum_minus).
    rewrite (sum_ext (without j _) (fun j' => gain i j' * given_up m j row e (on t) t j')),
      (sum_ext (without i _) (fun i' => gain i' j * given_up n i column e (on t) t i')) in H.
    - rewrite Hrow_loss, Hcolumn_loss in H. unfold raised at 1 3 in H. rewrite !Nat.eqb_refl in H.
      lapply H; [|intros ? ? ->%Nat.eqb_neq ->%Nat.eqb_neq; lra].
      specialize (Hmargin x y Hx Hy Hxi Hyj). destruct (on t); cbn [bit]; nra.
    - intros i' _. unfold without, raised, from_column. rewrite Nat.eqb_refl.
      destruct (Nat.eqb_spec i' i) as [->|]; [rewrite (given_up_own K) by easy|]; lra.
    - intros j' _. unfold without, raised, from_row. rewrite Nat.eqb_refl.
      destruct (Nat.eqb_spec j' j) as [->|]; [rewrite (given_up_own K) by easy|]; lra.
  Qed.

  Lemma raised_change_parts t : (S t < K)%nat ->
    change n m (raised t) (raised (S t)) - change n m (W t) (W (S t))
    = Rabs (W (S t) i j + e * bit (on (S t)) - (W t i j + e * bit (on t)))
      - Rabs (W (S t) i j - W t i j)
      + added m (others j row) t (from_row t) (from_row (S t))
      + added n (others i column) t (from_column t) (from_column (S t)).
  Proof.
    intros Ht. unfold change. rewrite <- sum_minus.
    erewrite sum_ext by (intros; symmetry; apply sum_minus).
    rewrite (sum_cross _ n m i j i_range j_range); unfold raised.
    2: intros ? ? ->%Nat.eqb_neq ->%Nat.eqb_neq; lra.
    rewrite !Nat.eqb_refl. f_equal; [f_equal|]; apply sum_ext; intros x _; unfold others, without.
    - destruct (Nat.eqb_spec x j) as [->|]; [|easy].
      unfold from_row. rewrite !(given_up_own K) by (easy || lia). split_Rabs; lra.
    - destruct (Nat.eqb_spec x i) as [->|]; [|easy].
      unfold from_column. rewrite !(given_up_own K) by (easy || lia). split_Rabs; lra.
  Qed.

  (** Where the stretch borders on step t: if the share is 1 there, the pair saves a change.
      Otherwise the pair and its two rivals each add at most one. *)
  Definition toll (t : nat) : R := if Req_EM_T (W t i j) 1 then -1 else 3.

  Lemma raised_change t : (S t < K)%nat ->
    (forall u, on u = true -> W u i j + e <= 1) ->
    change n m (raised t) (raised (S t)) - change n m (W t) (W (S t))
    <= e * match on t, on (S t) with
           | false, true => toll t | true, false => toll (S t) | _, _ => 0
           end.
  Proof.
    intros Ht Hroom. rewrite raised_change_parts by easy. assert (Hnow : (t < K)%nat) by lia.
    destruct (added_at_border K m _ e e_pos (others_small K m j row e row_small) t
      (on t) (on (S t)) Ht)
      as [Hrow Hrow_free].
    destruct (added_at_border K n _ e e_pos (others_small K n i column e column_small)
                              t (on t) (on (S t)) Ht) as [Hcolumn Hcolumn_free].
    pose proof (full_has_no_rival K m j row e j_range e_pos row_small row_sums) as Hfull_row.
    pose proof (full_has_no_rival K n i column e i_range e_pos column_small column_sums)
      as Hfull_column.
    generalize (Hroom t) (Hroom (S t)). unfold from_row, from_column, given_up, toll.
    destruct (on t), (on (S t)); cbn [bit]; try destruct Req_EM_T; intros Hthis Hnext;
      try specialize (Hthis eq_refl); try specialize (Hnext eq_refl);
      try specialize (Hrow_free ltac:(auto)); try specialize (Hcolumn_free ltac:(auto));
      split_Rabs; lra.
  Qed.
End Raising.
