(* Calls the extracted model, and computes nothing itself.

   A request is a function's name and then its arguments, separated by white space. A list is
   its length and then its items; a matrix is a list of its rows. Sizes and indices are decimal.
   A rational is a numerator and a denominator in binary, such as -101 10. A trajectory is a list
   of states: - where it is absent, and otherwise a row (true) or column (estimated) of a matrix.
   The answer is one line of JSON, in which a rational is an object with two such strings. *)

open Model

let rec nat_of_int n = if n = 0 then O else S (nat_of_int (n - 1))
let rec int_of_nat = function O -> 0 | S n -> 1 + int_of_nat n

let word () = Scanf.scanf " %s" Fun.id
let read_int () = int_of_string (word ())
let read_nat () = nat_of_int (read_int ())
let read_list read () = Array.to_list (Array.init (read_int ()) (fun _ -> read ()))

let positive_of_bits bits =
  let push n = function '0' -> XO n | '1' -> XI n | _ -> failwith ("not binary: " ^ bits) in
  match Stdlib.List.of_seq (String.to_seq bits) with
  | '1' :: rest -> Stdlib.List.fold_left push XH rest
  | _ -> failwith ("not positive: " ^ bits)

let read_rational () =
  let qnum = match String.split_on_char '-' (word ()) with
    | ["0"] -> Z0
    | [bits] -> Zpos (positive_of_bits bits)
    | [""; bits] -> Zneg (positive_of_bits bits)
    | _ -> failwith "not an integer" in
  { qnum; qden = positive_of_bits (word ()) }

let read_pair () =
  let i = read_nat () in
  (i, read_nat ())

let read_cost () =
  let pair = read_pair () in
  (pair, read_rational ())

(* A list, as a function of the index. *)
let read_indexed read () =
  let items = Array.of_list (read_list read ()) in
  fun i -> items.(int_of_nat i)

let read_vector = read_indexed read_rational
let read_matrix = read_indexed read_vector
let read_matrices = read_indexed read_matrix

let read_state () = match word () with "-" -> None | i -> Some (nat_of_int (int_of_string i))
let read_trajectories = read_list (fun () -> trajectory_of (read_list read_state ()))

(* [f $ read] gives f its next argument. OCaml would evaluate [f (read ()) (read ())] backwards. *)
let ( $ ) f read = f (read ())

let on_matrix f = f $ read_nat $ read_nat $ read_matrix

let on_scene f =
  f $ read_matrix $ read_rational $ read_rational $ read_rational
  $ read_nat $ read_vector $ read_vector $ read_trajectories $ read_trajectories

let print_list print items =
  print_char '[';
  Stdlib.List.iteri (fun k item -> if k > 0 then print_char ','; print item) items;
  print_char ']'

let print_nat n = print_int (int_of_nat n)
let print_assignment_sets = print_list (print_list (fun (i, j) -> print_list print_nat [i; j]))

let rec print_positive = function
  | XH -> print_char '1'
  | XO n -> print_positive n; print_char '0'
  | XI n -> print_positive n; print_char '1'

let print_rational { qnum; qden } =
  print_string {|{"numerator":"|};
  (match qnum with
   | Z0 -> print_char '0'
   | Zpos n -> print_positive n
   | Zneg n -> print_char '-'; print_positive n);
  print_string {|","denominator":"|};
  print_positive qden;
  print_string {|"}|}

let print_option print = function None -> print_string "null" | Some value -> print value

let answer = function
  | "permutations" -> print_list (print_list print_nat) (permutations $ read_nat)
  | "assignment_sets" -> print_assignment_sets (assignment_sets $ read_nat $ read_nat)
  | "gospa_power" -> print_rational (on_matrix (gospa_power $ read_rational $ read_rational))
  | "ospa_power" -> print_rational (on_matrix (ospa_power $ read_rational))
  | "assignments_power" -> print_rational (on_matrix (assignments_power $ read_rational))
  | "optimal_assignments" -> print_assignment_sets (on_matrix (optimal_assignments $ read_rational))
  | "dual_bound" ->
      print_rational
        (dual_bound $ read_list read_cost $ read_rational
         $ read_list read_rational $ read_list read_rational)
  | "assignment_sequences" ->
      print_list print_assignment_sets (assignment_sequences $ read_nat $ read_nat $ read_nat)
  | "tgospa_power" -> print_rational (on_scene tgospa_power)
  | "lp_primal_bound" -> print_option print_rational (on_scene lp_primal_bound $ read_matrices)
  | "lp_dual_bound" ->
      print_rational
        (lp_dual_bound $ read_nat $ read_nat $ read_nat $ read_list read_pair
         $ read_matrices $ read_matrix $ read_matrix $ read_vector
         $ read_matrix $ read_matrix $ read_matrices)
  | "ospa2_power" ->
      print_rational
        (ospa2_power $ read_matrix $ read_rational $ read_list read_nat
         $ read_trajectories $ read_trajectories)
  | name -> failwith ("no such function: " ^ name)

let () = answer (word ()); print_newline ()
