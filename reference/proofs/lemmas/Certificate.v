(** Weak duality, and the executable checker that rests on it. *)

From Coq Require Import QArith Qminmax Qreals Lra Lia.
From Gospa Require Import Definitions Model Lists Power Matchings Forms Rational.
Local Open Scope R_scope.

Lemma column_price_le half b j : Q2R (column_price half b j) <= Q2R half.
Proof. apply Qle_Rle, Q.le_min_r. Qed.

Lemma row_price_le costs half a b i : Q2R (row_price costs half a b i) <= Q2R half.
Proof.
  apply Qle_Rle. unfold row_price. induction costs as [|[[k j] w] costs IH]; simpl.
  - apply Q.le_min_r.
  - destruct (k =? i); [apply Q.min_le_iff|]; auto.
Qed.

Lemma prices_le_cost costs half a b i j w : In (i, j, w) costs ->
  Q2R (row_price costs half a b i) + Q2R (column_price half b j) <= Q2R w.
Proof.
  intros Hin. assert (H : (row_price costs half a b i <= w - column_price half b j)%Q).
  { unfold row_price. induction costs as [|[[k l] v] costs IH]; [easy|]. simpl.
    destruct Hin as [[= -> -> ->]|Hin].
    - rewrite Nat.eqb_refl. apply Q.le_min_l.
    - destruct (k =? i); [apply Q.min_le_iff|]; auto. }
  apply Qle_Rle in H. rewrite Q2R_minus in H. lra.
Qed.

Section Certificate.
  Context {T : Type} (d : T -> T -> R) (c p : R).
  Hypotheses (d_symmetric : forall x y, d x y = d y x) (c_pos : 0 < c) (p_pos : 0 < p).
  Variables X Y : list T.
  Let n := length X.
  Let m := length Y.

  Lemma weak_duality (u v : nat -> R) :
    (forall i, (i < n)%nat -> 0 <= u i) -> (forall j, (j < m)%nat -> 0 <= v j) ->
    (forall i j, (i < n)%nat -> (j < m)%nat -> u i + v j >= c ** p - between d X Y i j ** p) ->
    gospa d c p 2 X Y ** p >= c ** p * (size X + size Y) / 2 - sum u (seq 0 n) - sum v (seq 0 m).
  Proof.
    intros Hu Hv Huv.
    destruct (assignment_minimum d c p d_symmetric c_pos p_pos X Y)
      as [(g & Hg%matching_iff & <-) _].
    assert (Hrows : sum u (map fst g) <= sum u (seq 0 n))
      by (apply sum_sublist; try apply Hg; intros ? ?%in_range; auto).
    assert (Hcolumns : sum v (map snd g) <= sum v (seq 0 m))
      by (apply sum_sublist; try apply Hg; intros ? ?%in_range; auto).
    assert (Hpairs : sum (fun e => c ** p - u (fst e) - v (snd e)) g
                     <= sum (fun '(i, j) => between d X Y i j ** p) g).
    { apply sum_le. intros [i j] [Hi Hj]%(matching_range _ _ _ _ _ Hg).
      specialize (Huv i j Hi Hj). simpl. lra. }
    rewrite sum_map in Hrows, Hcolumns. rewrite !sum_minus, sum_const in Hpairs.
    unfold assignment_cost. lra.
  Qed.

  Lemma dual_bound_sound costs half a b : length a = n -> length b = m ->
    Q2R half <= c ** p / 2 ->
    (forall i j w, In (i, j, w) costs -> Q2R w <= between d X Y i j ** p) ->
    (forall i j, (i < n)%nat -> (j < m)%nat -> between d X Y i j < c ->
                 exists w, In (i, j, w) costs) ->
    Q2R (dual_bound costs half a b) <= gospa d c p 2 X Y ** p.
  Proof.
    intros Ha Hb Hhalf Hbelow Hlisted.
    pose proof (row_price_le costs half a b) as Hrow.
    pose proof (column_price_le half b) as Hcolumn.
    eapply Rle_trans; [|apply Rge_le, (weak_duality
      (fun i => c ** p / 2 - Q2R (row_price costs half a b i))
      (fun j => c ** p / 2 - Q2R (column_price half b j)))].
    - unfold dual_bound, size. fold n m.
      rewrite Q2R_plus, !Q2R_total, !sum_minus, !sum_const, !seq_length, Ha, Hb. lra.
    - intros i _. specialize (Hrow i). lra.
    - intros j _. specialize (Hcolumn j). lra.
    - intros i j Hi Hj. destruct (Rlt_or_le (between d X Y i j) c) as [Hnear|Hfar].
      + destruct (Hlisted i j Hi Hj Hnear) as [w Hw].
        generalize (Hbelow _ _ _ Hw) (prices_le_cost _ half a b _ _ _ Hw). lra.
      + generalize (Hrow i) (Hcolumn j) (power_le _ _ p p_pos Hfar). lra.
  Qed.
End Certificate.
