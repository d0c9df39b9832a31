(** Soft assignments, each one step of the LP form: their costs, and composing two. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions Lists Sums.

Definition matrix := nat -> nat -> R.

(** The two kinds of term in [lp_cost]. *)
Definition inner (n m : nat) (D w : matrix) : R := \sum_(i <= n) \sum_(j <= m) D i j * w i j.
Definition change (n m : nat) (w w' : matrix) : R :=
  \sum_(i < n) \sum_(j < m) Rabs (w' i j - w i j).

Lemma change_nonneg n m w w' : 0 <= change n m w w'.
Proof. do 2 (apply range_nonneg; intros). apply Rabs_pos. Qed.

Definition flip (w : matrix) : matrix := fun j i => w i j.

Lemma soft_flip n m w : is_soft_assignment n m w -> is_soft_assignment m n (flip w).
Proof. intros []. split; unfold flip; auto. Qed.

Section One.
  Context {n m : nat} {w : matrix} (w_soft : is_soft_assignment n m w).

  Lemma soft_row i : (i < n)%nat -> \sum_(j < m) w i j + w i m = 1.
  Proof. intros. rewrite <- (sum_last (w i)). now apply w_soft. Qed.

  Lemma soft_column j : (j < m)%nat -> \sum_(i < n) w i j + w n j = 1.
  Proof. intros. rewrite <- (sum_last (fun i => w i j)). now apply w_soft. Qed.

  Lemma soft_row_le i : (i < n)%nat -> \sum_(j < m) w i j <= 1.
  Proof.
    intros Hi. pose proof (soft_row i Hi). assert (0 <= w i m) by (apply w_soft; lia). lra.
  Qed.

  Lemma soft_column_le j : (j < m)%nat -> \sum_(i < n) w i j <= 1.
  Proof.
    intros Hj. pose proof (soft_column j Hj). assert (0 <= w n j) by (apply w_soft; lia). lra.
  Qed.

  Lemma soft_le_1 i j : (i < n)%nat -> (j < m)%nat -> w i j <= 1.
  Proof.
    intros Hi Hj. eapply Rle_trans; [|apply (soft_row_le i Hi)].
    apply (range_term (w i)); [|easy]. intros. apply w_soft; lia.
  Qed.

  (** A cost that depends on the row alone is paid once for each row, whatever w is. *)
  Lemma inner_rows u : u n = 0 -> inner n m (fun i _ => u i) w = \sum_(i < n) u i.
  Proof.
    intros Hu. unfold inner. rewrite sum_last, (sum_scale (u n)), Hu, Rmult_0_l, Rplus_0_r.
    apply range_ext. intros i Hi.
    rewrite (sum_scale _ (fun j => w i j)), (row_sums _ _ _ w_soft i Hi). lra.
  Qed.
End One.

Lemma inner_flip n m D w : inner m n (flip D) (flip w) = inner n m D w.
Proof. apply sum_swap. Qed.

Lemma inner_columns {n m w} (w_soft : is_soft_assignment n m w) v :
  v m = 0 -> inner n m (fun _ j => v j) w = \sum_(j < m) v j.
Proof. intros. rewrite <- inner_flip. now apply (inner_rows (soft_flip _ _ _ w_soft)). Qed.

Lemma inner_scale n m s D w : inner n m (fun i j => s * D i j) w = s * inner n m D w.
Proof. unfold inner. do 2 (rewrite <- sum_scale; apply sum_ext; intros). lra. Qed.

Lemma inner_ext n m D D' w w' :
  (forall i j, (i <= n)%nat -> (j <= m)%nat -> D i j * w i j = D' i j * w' i j) ->
  inner n m D w = inner n m D' w'.
Proof. intros H. do 2 (apply range_ext; intros). apply H; lia. Qed.

(** The cost of leaving everything unassigned, less what each pair saves. *)
Lemma inner_by_savings {n m w} (w_soft : is_soft_assignment n m w) D : D n m = 0 ->
  inner n m D w = \sum_(i < n) D i m + \sum_(j < m) D n j
                  - \sum_(i < n) \sum_(j < m) (D i m + D n j - D i j) * w i j.
Proof.
  intros Hcorner.
  rewrite <- (inner_rows w_soft (fun i => D i m)), <- (inner_columns w_soft (D n)) by easy.
  replace (\sum_(i < n) \sum_(j < m) _) with (inner n m (fun i j => D i m + D n j - D i j) w).
  - unfold inner. do 2 (rewrite <- sum_plus, <- sum_minus; apply sum_ext; intros). lra.
  - unfold inner. rewrite sum_last, (range_null _ (S m)), Rplus_0_r by (intros; nra).
    apply sum_ext. intros. rewrite sum_last. nra.
Qed.

(** * Composition

    What u sends from i to one of the l trajectories in the middle, v sends on. What either
    leaves unassigned at the outer ends stays unassigned. *)

Definition compose (n l m : nat) (u v : matrix) : matrix := fun i j =>
  \sum_(h < l) u i h * v h j + u i l * bit (j =? m) + v l j * bit (i =? n).

Lemma compose_real n l m u v i j : (i < n)%nat -> (j < m)%nat ->
  compose n l m u v i j = \sum_(h < l) u i h * v h j.
Proof. intros. unfold compose. rewrite !(proj2 (Nat.eqb_neq _ _)) by lia. simpl. lra. Qed.

Lemma compose_flip n l m u v i j : compose m l n (flip v) (flip u) j i = compose n l m u v i j.
Proof.
  unfold compose, flip. rewrite (sum_ext _ (fun h => u i h * v h j)); intros; lra.
Qed.

Lemma compose_row n l m u v i : is_soft_assignment n l u -> is_soft_assignment l m v ->
  (i < n)%nat -> \sum_(j <= m) compose n l m u v i j = 1.
Proof.
  intros Hu Hv Hi. unfold compose. rewrite !sum_plus, sum_swap, range_pick, sum_scale_r by lia.
  rewrite (proj2 (Nat.eqb_neq i n)), (range_ext _ (fun h => u i h)); [| |lia].
  - generalize (soft_row Hu i Hi). cbn [bit]. lra.
  - intros h Hh. rewrite (sum_scale _ (fun j => v h j)), (row_sums _ _ _ Hv h Hh). lra.
Qed.

Section Two.
  Context {n l m : nat} {u v : matrix}.
  Hypotheses (u_soft : is_soft_assignment n l u) (v_soft : is_soft_assignment l m v).

  Lemma soft_compose : is_soft_assignment n m (compose n l m u v).
  Proof.
    split.
    - intros i j Hi Hj. repeat apply Rplus_le_le_0_compat; [apply range_nonneg; intros|..];
        apply Rmult_le_pos; try apply bit_range; (apply u_soft || apply v_soft); lia.
    - intros. now apply compose_row.
    - intros j Hj. rewrite <- (compose_row m l n (flip v) (flip u) j); auto using soft_flip.
      apply sum_ext. intros. now rewrite compose_flip.
  Qed.

  Lemma inner_compose D : inner n m D (compose n l m u v) =
    \sum_(h < l) \sum_(i <= n) \sum_(j <= m) D i j * (u i h * v h j)
    + \sum_(i <= n) D i m * u i l + \sum_(j <= m) D n j * v l j.
  Proof.
    rewrite sum_swap, <- (range_pick (fun i => \sum_(j <= m) D i j * v l j) (S n) n) by lia.
    rewrite <- !sum_plus. apply sum_ext. intros i _.
    rewrite sum_swap, <- (range_pick (fun j => D i j * u i l) (S m) m), <- sum_scale_r by lia.
    rewrite <- !sum_plus. apply sum_ext. intros j _. unfold compose. rewrite sum_scale. lra.
  Qed.

  Lemma inner_triangle D A B :
    (forall i h j, D i j <= A i h + B h j) -> A n l = 0 -> B l m = 0 ->
    inner n m D (compose n l m u v) <= inner n l A u + inner l m B v.
  Proof.
    intros H HA HB. rewrite inner_compose. unfold inner.
    rewrite (sum_swap _ (seq 0 (S n)) (seq 0 (S l))), !(sum_last _ l).
    assert (Hmiddle : \sum_(h < l) \sum_(i <= n) \sum_(j <= m) D i j * (u i h * v h j)
      <= \sum_(h < l) \sum_(i <= n) A i h * u i h + \sum_(h < l) \sum_(j <= m) B h j * v h j).
    { rewrite <- sum_plus. apply range_le. intros h Hh.
      apply Rle_trans with ((\sum_(i <= n) A i h * u i h) * (\sum_(j <= m) v h j)
                            + (\sum_(i <= n) u i h) * (\sum_(j <= m) B h j * v h j)).
      - rewrite <- !sum_scale_r, <- sum_plus. apply range_le. intros i Hi.
        rewrite <- sum_linear. apply range_le. intros j Hj. specialize (H i h j).
        assert (0 <= u i h * v h j); [|nra]. apply Rmult_le_pos; [apply u_soft|apply v_soft]; lia.
      - rewrite (row_sums _ _ _ v_soft h Hh), (column_sums _ _ _ u_soft h Hh). lra. }
    assert (Hleft : \sum_(i <= n) D i m * u i l <= \sum_(i <= n) A i l * u i l).
    { apply range_le. intros i Hi. specialize (H i l m).
      apply Rmult_le_compat_r; [apply u_soft; lia|lra]. }
    assert (Hright : \sum_(j <= m) D n j * v l j <= \sum_(j <= m) B l j * v l j).
    { apply range_le. intros j Hj. specialize (H n l j).
      apply Rmult_le_compat_r; [apply v_soft; lia|lra]. }
    lra.
  Qed.

  (** By u' v' - u v = (u' - u) v + u' (v' - v), as no row or column sums to more than 1. *)
  Lemma change_triangle u0 v' :
    change n m (compose n l m u0 v) (compose n l m u v') <= change n l u0 u + change l m v v'.
  Proof.
    unfold change. rewrite (sum_swap _ (seq 0 n) (seq 0 l)), <- sum_plus.
    apply Rle_trans with (\sum_(h < l) \sum_(i < n) \sum_(j < m)
      (Rabs (u i h - u0 i h) * v h j + u i h * Rabs (v' h j - v h j))).
    - rewrite (sum_swap _ (seq 0 l)). apply range_le. intros i Hi.
      rewrite (sum_swap _ (seq 0 l)). apply range_le. intros j Hj.
      rewrite !compose_real, <- sum_minus by easy. eapply Rle_trans; [apply sum_abs|].
      apply range_le. intros h Hh.
      assert (0 <= u i h /\ 0 <= v h j) as [] by (split; [apply u_soft|apply v_soft]; lia).
      split_Rabs; nra.
    - apply range_le. intros h Hh. erewrite sum_ext by (intros; apply sum_linear).
      rewrite sum_plus, !sum_scale_r.
      assert (0 <= \sum_(i < n) Rabs (u i h - u0 i h)) by auto using range_nonneg, Rabs_pos.
      assert (0 <= \sum_(j < m) Rabs (v' h j - v h j)) by auto using range_nonneg, Rabs_pos.
      generalize (soft_row_le v_soft h Hh) (soft_column_le u_soft h Hh).
      change (sum (v h) (seq 0 m)) with (\sum_(j < m) v h j). nra.
  Qed.
End Two.

(** * Filling in the dummy's row and column *)

Definition complete (n m : nat) (w : matrix) : matrix := fun i j =>
  if i <? n then if j <? m then w i j else 1 - \sum_(j < m) w i j
  else if j <? m then 1 - \sum_(i < n) w i j else 0.

Lemma complete_real n m w i j : (i < n)%nat -> (j < m)%nat -> complete n m w i j = w i j.
Proof. unfold complete. now intros ->%Nat.ltb_lt ->%Nat.ltb_lt. Qed.

Lemma soft_complete_entries n m w :
  (forall i j, (i <= n)%nat -> (j <= m)%nat -> 0 <= complete n m w i j) ->
  is_soft_assignment n m (complete n m w).
Proof.
  intros H. split; [easy|intros i Hi|intros j Hj].
  - rewrite sum_last, (range_ext _ (fun j => w i j)) by auto using complete_real.
    unfold complete. rewrite Nat.ltb_irrefl, (proj2 (Nat.ltb_lt _ _) Hi). lra.
  - rewrite sum_last, (range_ext _ (fun i => w i j)) by auto using complete_real.
    unfold complete. rewrite Nat.ltb_irrefl, (proj2 (Nat.ltb_lt _ _) Hj). lra.
Qed.

Lemma soft_complete n m w : (forall i j, (i < n)%nat -> (j < m)%nat -> 0 <= w i j) ->
  (forall i, (i < n)%nat -> \sum_(j < m) w i j <= 1) ->
  (forall j, (j < m)%nat -> \sum_(i < n) w i j <= 1) -> is_soft_assignment n m (complete n m w).
Proof.
  intros Hw Hrows Hcolumns. apply soft_complete_entries. intros i j _ _. unfold complete.
  specialize (Hrows i). specialize (Hcolumns j).
  destruct (Nat.ltb_spec i n) as [Hi|], (Nat.ltb_spec j m) as [Hj|];
    [auto|apply Hrows in Hi|apply Hcolumns in Hj|]; lra.
Qed.
