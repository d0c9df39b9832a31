from gospa_conformance._shrinking import fewer_axes, fewer_points, shrink


def on_a_line(*places):
    return tuple((float(place),) for place in places)


def size(sets):
    return (sum(map(len, sets)),)


def test_a_failure_that_needs_equal_sizes_loses_a_point_of_each_set():
    def fails(sets):
        pairs = [(x[0], y[0]) for x, y in zip(*map(sorted, sets), strict=False)]
        return len(sets[0]) == len(sets[1]) and (30, 31) in pairs

    sets = on_a_line(0, 10, 20, 30), on_a_line(31, 1, 21, 11)
    small = shrink(sets, [fewer_points], size, fails, max_attempts=500)
    assert small == (on_a_line(30), on_a_line(31))


def test_no_example_is_tried_twice_or_past_the_limit():
    tried = []
    sets = on_a_line(*range(9)), on_a_line(*range(9))
    assert shrink(sets, [fewer_points], size, tried.append, max_attempts=20) == sets
    assert len(tried) == len(set(tried)) == 20


def test_the_last_axis_stays():
    assert list(fewer_axes((((1.0, 2.0),), ()), 2)) == [(on_a_line(2), ()), (on_a_line(1), ())]
    assert list(fewer_axes((on_a_line(1), ()), 1)) == []
