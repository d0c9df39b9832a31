(** The executable model, in exact rational arithmetic. The tests extract it to OCaml and
    compare it with the Python reference. Theorems.v says what each function computes. *)

From Coq Require Import QArith Qabs Qminmax.
From Gospa Require Import Definitions.
Local Open Scope Q_scope.

(** Each row in turn stays unassigned or takes one of the columns that are left. *)
Fixpoint assign (rows columns : list nat) : list (list (nat * nat)) :=
  match rows with
  | [] => [[]]
  | i :: rows =>
      assign rows columns ++
      flat_map (fun j => map (cons (i, j)) (assign rows (remove Nat.eq_dec j columns))) columns
  end.
Definition assignment_sets (n m : nat) := assign (seq 0 n) (seq 0 m).

Definition count (n : nat) : Q := inject_Z (Z.of_nat n).

Fixpoint total {A} (f : A -> Q) (l : list A) : Q :=
  match l with [] => 0 | a :: rest => f a + total f rest end.

Definition least {A} (f : A -> Q) (l : list A) : Q :=
  match l with [] => 0 | a :: rest => fold_right Qmin (f a) (map f rest) end.

(** * The p-th powers of the metrics, from cp = c^p and the n by m matrix w i j = d(x_i, y_j)^p *)

Definition ordered_power (cp alpha : Q) (n m : nat) (w : nat -> nat -> Q) : Q :=
  least (fun pi => total (fun i => Qmin (w i (nth i pi O)) cp) (seq 0 n)) (permutations m)
  + cp / alpha * (count m - count n).

Definition gospa_power (cp alpha : Q) (n m : nat) (w : nat -> nat -> Q) : Q :=
  if (n <=? m)%nat then ordered_power cp alpha n m w
  else ordered_power cp alpha m n (fun j i => w i j).

Definition ospa_power (cp : Q) (n m : nat) (w : nat -> nat -> Q) : Q :=
  gospa_power cp 1 n m w / count (Nat.max n m).

Definition price (cp : Q) (n m : nat) (w : nat -> nat -> Q) (gamma : list (nat * nat)) : Q :=
  total (fun '(i, j) => w i j) gamma + cp / 2 * (count n + count m - 2 * count (length gamma)).

Definition assignments_power (cp : Q) (n m : nat) (w : nat -> nat -> Q) : Q :=
  least (price cp n m w) (assignment_sets n m).

Definition optimal_assignments (cp : Q) (n m : nat) (w : nat -> nat -> Q) :=
  let best := assignments_power cp n m w in
  filter (fun gamma => Qeq_bool (price cp n m w gamma) best) (assignment_sets n m).

(** * The certificate checker

    It lowers the untrusted prices a and b until they are feasible, and adds them up. *)

Section Checker.
  Variables (costs : list (nat * nat * Q)) (half : Q) (a b : list Q).

  Definition column_price (j : nat) : Q := Qmin (nth j b 0) half.

  Definition row_price (row : nat) : Q :=
    fold_right
      (fun '(i, j, w) low => if (i =? row)%nat then Qmin (w - column_price j) low else low)
      (Qmin (nth row a 0) half) costs.

  Definition dual_bound : Q :=
    total row_price (seq 0 (length a)) + total column_price (seq 0 (length b)).
End Checker.

(** * The p-th powers of the metrics on trajectories, from cp = c^p and w x y = d(x, y)^p *)

Definition rational_timeline (steps : nat) (weight switch_weight : nat -> Q) : timeline :=
  Build_timeline steps (fun k => Q2R (weight k)) (fun k => Q2R (switch_weight k)).

(** Every list of the given length whose items are among the choices. *)
Fixpoint sequences {A} (length : nat) (choices : list A) : list (list A) :=
  match length with
  | O => [[]]
  | S length => flat_map (fun a => map (cons a) (sequences length choices)) choices
  end.
Definition assignment_sequences (n m steps : nat) := sequences steps (assignment_sets n m).

Definition switch_count (before after : option nat) : Q :=
  match before, after with
  | Some j, Some j' => if (j =? j')%nat then 0 else 1
  | None, None => 0
  | _, _ => 1 / 2
  end.

Definition table_total (n m : nat) (f : nat -> nat -> Q) : Q :=
  total (fun i => total (fun j => f i j) (seq 0 m)) (seq 0 n).

Definition none_negative (n m : nat) (f : nat -> nat -> Q) : bool :=
  forallb (fun i => forallb (fun j => Qle_bool 0 (f i j)) (seq 0 m)) (seq 0 n).

(** The dummies take the rest of each row and column. *)
Definition with_dummies (n m : nat) (f : nat -> nat -> Q) (i j : nat) : Q :=
  match (i <? n)%nat, (j <? m)%nat with
  | true, true => f i j
  | true, false => 1 - total (fun j => f i j) (seq 0 m)
  | false, true => 1 - total (fun i => f i j) (seq 0 n)
  | false, false => 0
  end.

Section Trajectories.
  Context {T : Type} (w : T -> T -> Q) (cp : Q).
  Implicit Types X Y : list (trajectory T).

  Definition pair_price (if_missed if_false : Q) (x y : option T) : Q :=
    match x, y with
    | Some x, Some y => Qmin (w x y) cp
    | Some _, None => if_missed
    | None, Some _ => if_false
    | None, None => 0
    end.

  Definition step_price (rho : Q) X Y (k : nat) (a : list (nat * nat)) : Q :=
    let n := length X in let m := length Y in
    let D i j := pair_price ((1 - rho) * cp) (rho * cp) (state X i k) (state Y j k) in
    total (fun i => D i (match partner a i with Some j => j | None => m end)) (seq 0 n)
    + total (fun j => if taken a j then 0 else D n j) (seq 0 m).

  (** The integer form of T-GOSPA, with gp = gamma^p. *)
  Definition tgospa_power (gp rho : Q) (steps : nat) (weight switch_weight : nat -> Q) X Y : Q :=
    least (fun sequence =>
        let a k := nth k sequence [] in
        let switches_after k :=
          total (fun i => switch_count (partner (a k) i) (partner (a (S k)) i))
                (seq 0 (length X)) in
        total (fun k => weight k * step_price rho X Y k (a k)) (seq 0 steps)
        + gp * total (fun k => switch_weight k * switches_after k) (seq 0 (steps - 1)))
      (assignment_sequences (length X) (length Y) steps).

  (** The cost of a solution of the LP form, given without the dummies; None if it is none. *)
  Definition lp_primal_bound (gp rho : Q) (steps : nat) (weight switch_weight : nat -> Q) X Y
      (shares : nat -> nat -> nat -> Q) : option Q :=
    let n := length X in let m := length Y in
    let W k := with_dummies n m (shares k) in
    let D k i j := pair_price ((1 - rho) * cp) (rho * cp) (state X i k) (state Y j k) in
    if forallb (fun k => none_negative (S n) (S m) (W k)) (seq 0 steps)
    then Some (
      total (fun k => table_total (S n) (S m) (fun i j => weight k * D k i j * W k i j))
            (seq 0 steps)
      + gp / 2 * total (fun k => switch_weight k *
                          table_total n m (fun i j => Qabs (W (S k) i j - W k i j)))
                       (seq 0 (steps - 1)))
    else None.

  Definition trajectory_power (window : list nat) (x y : trajectory T) : Q :=
    let either := filter (fun k => present (x k) || present (y k))%bool window in
    total (fun k => pair_price cp cp (x k) (y k)) either / count (length either).

  Definition ospa2_power (window : list nat) X Y : Q :=
    let X := within window X in let Y := within window Y in
    ospa_power cp (length X) (length Y)
      (fun i j => trajectory_power window (nth i X dummy) (nth j Y dummy)).
End Trajectories.

(** * The checker of the LP form's lower bound

    The untrusted prices are a k i for true trajectories, b k j for estimated ones, and z k i j
    for switches. It clips z, lowers a and b until they are feasible, and adds a and b up. *)

Section LpChecker.
  Variables (steps n m : nat) (pairs : list (nat * nat)) (costs : nat -> nat -> nat -> Q).
  Variables (if_missed if_false : nat -> nat -> Q) (limit : nat -> Q).
  Variables (a b : nat -> nat -> Q) (z : nat -> nat -> nat -> Q).

  Definition price_after (k i j : nat) : Q :=
    if (k <? steps - 1)%nat then Qmax (- limit k) (Qmin (limit k) (z k i j)) else 0.

  Definition price_before (k i j : nat) : Q :=
    match k with O => 0 | S previous => price_after previous i j end.

  Definition estimate_price (k j : nat) : Q := Qmin (b k j) (if_false k j).

  Definition truth_price (k row : nat) : Q :=
    fold_right
      (fun '(i, j) low =>
         if (i =? row)%nat
         then Qmin (costs k i j + price_before k i j - price_after k i j - estimate_price k j) low
         else low)
      (Qmin (a k row) (if_missed k row)) pairs.

  Definition lp_dual_bound : Q :=
    total (fun k => total (truth_price k) (seq 0 n) + total (estimate_price k) (seq 0 m))
          (seq 0 steps).
End LpChecker.
