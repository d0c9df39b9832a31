"""A guess never silently drops rows, pools what is separate, or changes what a number means."""

import math
import warnings

import pandas as pd
import pytest

import gospa
from gospa.files import ScoreWarning
from score_support import ROUNDING, STRICT, advice, distances, table

pytestmark = STRICT
RADIUS = 6_371_008.8
# From 5 to 5.01 degrees east at 60 north, by the haversine formula.
ARC = 2 * RADIUS * math.asin(0.5 * math.sin(math.radians(0.005)))
# A double holds a position at the Earth's radius to 1e-9 m.
IN_SPACE = 1e-8


def following_each_advice(score, truth, estimate, match, **options):
    """The mean under each flag that the refusal names."""
    with pytest.raises(ValueError, match=match) as refusal:
        score(truth, estimate, **options)
    with warnings.catch_warnings(action="ignore", category=ScoreWarning):
        return [score(truth, estimate, **options, **flag).mean for flag in advice(refusal.value)]


@pytest.mark.parametrize(
    "names",
    [
        "Latitude_degrees,Longitude_degrees",
        "LAT,LON",
        "Latitude (°N),Longitude (°E)",
        "LatitudeDegrees,LongitudeDegrees",
        "lat_dd,lon_dd",
        "decimalLatitude,decimalLongitude",
        "location-lat,location-long",
        "gps.lat,gps.lng",
        "Y (latitude),X (longitude)",
        "y_lat,x_lon",
        "latdeg,londeg",
        "lattitude,longtitude",
        "GPSLatitude,GPSLongitude",
    ],
)
def test_latitude_and_longitude_are_known_by_name(score, names):
    truth, estimate = (f"BaseDateTime,MMSI,{names}\n2024-03-14 12:00,1,60,{x}\n" for x in (5, 5.01))
    for coords in (None, names, names.split(",")[::-1]):
        scores = score(truth, estimate, c=1000, coords=coords)
        assert scores.mean == pytest.approx(ARC, rel=ROUNDING)
    assert (round(scores.mean, 6), scores.inputs[0].columns["id"]) == (555.975401, ["MMSI"])


def test_radians_and_a_row_of_units(score):
    truth = f"t,lat,lon\ns,rad,rad\n0,{math.radians(60)},{math.radians(5)}\n"
    assert score(truth, "t,lat,lon\n0,60,5.01\n", c=1000).mean == pytest.approx(ARC, abs=IN_SPACE)


@pytest.mark.parametrize("names", ["latD,lonD", "shiplat,shiplong", "LAT84,LNG84"])
def test_names_that_differ_only_by_lat_and_lon_are_not_measured_as_metres(score, names):
    truth, estimate = (f"t,{names}\n0,60,{x}\n" for x in (5, 5.01))
    means = following_each_advice(score, truth, estimate, "in degrees", c=1000, coords=names)
    assert means == pytest.approx([ARC, 0.01], rel=ROUNDING)


@pytest.mark.parametrize("names", ["lat_offset,lon_offset", "lat[m],lon[m]", "lateral,along"])
def test_lateral_and_longitudinal_lengths_are_plain_numbers(score, names):
    assert score(f"t,{names}\n0,0,0\n", f"t,{names}\n0,3,4\n", c=9, coords=names).mean == 5


def test_other_degrees_are_not_measured_as_metres(score):
    truth, estimate = (f"t,phi_deg,lambda_deg\n0,60,{x}\n" for x in (5, 5.01))
    means = following_each_advice(score, truth, estimate, "in degrees", c=1000, coords="phi,lambda")
    assert means == pytest.approx([ARC, 0.01])
    with pytest.warns(ScoreWarning, match="in degrees, not in metres"):
        score("t,lat,lon\n0,1,1\n", "t,lat,lon\n0,1,1\n", base="euclidean")
    starts = "t,start_lon,start_lat\n0,{},60\n".format
    scores = score(starts(5), starts(5.01), c=1000, coords="start_lon,start_lat")
    assert scores.mean == pytest.approx(ARC, rel=ROUNDING)
    numbered = "t,lat1,lon1\n0,60,{}\n".format
    assert score(numbered(5), numbered(5.01), c=1000, coords="lat1,lon1").mean == scores.mean
    for names in ("lat_m,long_m", "lat_offset,long_offset"):
        assert score(f"t,{names}\n0,0,0\n", f"t,{names}\n0,3,4\n", coords=names).mean == 5


@pytest.mark.parametrize(
    ("name", "value"),
    [("alt", 400), ("Altitude (km)", 0.4), ("altitude_ft", 400 / 0.3048), ("geoaltitude", 400),
     ("alt_baro", 400 / 0.3048), ("height", 400), ("down_m", -400), ("gps_alt", 400),
     ("z", 400), ("altft", 400 / 0.3048), ("Alt_km_msl", 0.4), ("Altitude (km MSL)", 0.4)],
)  # fmt: skip
def test_an_altitude_gives_the_straight_line(score, name, value):
    # By the law of cosines, in the form that does not cancel.
    line = math.hypot(
        300, 2 * math.sqrt((RADIUS + 100) * (RADIUS + 400)) * math.sin(ARC / RADIUS / 2)
    )
    truth, estimate = "t,lat,lon,alt\n0,60,5,100\n", f"t,lon,lat,{name}\n0,5.01,60,{value}\n"
    assert score(truth, estimate, c=1000).mean == pytest.approx(line, abs=IN_SPACE)
    for options in ({"coords": "lat,lon"}, {"base": "great_circle"}):
        assert score(truth, estimate, c=1000, **options).mean == pytest.approx(ARC, rel=ROUNDING)


def test_unnamed_columns_against_latitude_longitude_and_altitude(score):
    with pytest.warns(ScoreWarning, match="'a' is taken as the latitude"):
        scores = score(
            "t,lat,lon,alt\n0,60,5,1\n",
            "t,a,b,c\n0,60,5,4\n",
            coords="a,b,c",
            truth_columns={"coords": "lon,lat,alt"},
        )
    assert scores.mean == pytest.approx(3, abs=IN_SPACE)


def test_an_altitude_in_doubt(score):
    flight = "time,icao24,lat,lon,altitude\n0,4b1886,50,8,{}\n".format
    means = following_each_advice(score, flight(35000), flight(35005), "names no unit")
    assert means == pytest.approx([5 * 0.3048, 5], abs=IN_SPACE)
    with pytest.warns(ScoreWarning, match="names no unit"):
        score(flight(3000), flight(3000))
    two = "time,icao24,lat,lon,baroaltitude,geoaltitude\n0,4b1886,50,8,{},150\n".format
    means = following_each_advice(score, two(100), two(103), "could be a coordinate")
    assert means == pytest.approx([3, 0], abs=IN_SPACE)
    waves = "t,lat,lon,wave_height\n0,1,1,{}\n".format
    assert following_each_advice(score, waves(1), waves(2), "could be a coordinate")[1] == 0
    one_sided = score("t,lat,lon,alt\n0,1,1,9\n", "t,lat,lon\n0,1,1\n")
    assert one_sided.inputs[0].notes == ("'alt' is not scored, as not every input has an altitude",)


@pytest.mark.parametrize(
    ("truth", "estimate"),
    [
        ("north,east,down\n0,0,0,-1", "north,east,down\n0,0,3,-5"),
        ("north_m,east_m,down_m\n0,0,0,-1", "east,north,up\n0,3,0,5"),
        ("north,east,d\n0,0,0,-1", "pos_e,pos_n,pos_u\n0,3,0,5"),
        ("pos_x,pos_y,n,e,d\n0,0,0,1,1,1", "x,y,n,e,d\n0,3,4,2,2,2"),
        ("xc,yc,zc\n0,0,0,1", "x3d,y3d,z3d\n0,3,0,5"),
        ("x,y,azimuth,elevation\n0,0,0,1,1", "x,y,azimuth,elevation\n0,3,4,2,2"),
        ("x,y,altitude\n0,0,0,1", "x,y,z\n0,3,0,5"),
        ("x_m,y_m,z_km\n0,0,0,0.001", "X (metres),Y (metres),Z (metres)\n0,3,0,5"),
        ("centroid_x,centroid_y,centroid_z\n0,0,0,1", "x,y,z,z_vel,size_z\n0,3,0,5,7,7"),
        ("x,y,z_score,up_time\n0,0,0,1,1", "x,y,z_score,up_time\n0,3,4,5,5"),
    ],
)
def test_a_third_coordinate_is_read(score, truth, estimate):
    assert distances(score(f"t,{truth}\n", f"t,{estimate}\n")) == [5]


@pytest.mark.parametrize("name", ["depth", "height", "elevation", "down", "z_furlongs", "h"])
def test_a_possible_coordinate_is_asked_about(score, name):
    truth, estimate = f"t,x,y,{name}\n0,0,0,1\n", f"t,x,y,{name}\n0,3,0,5\n"
    assert following_each_advice(score, truth, estimate, "could be a coordinate") == [5, 3]
    with pytest.warns(ScoreWarning, match=f"'{name}' is not scored"):
        assert score(truth, "t,x,y\n0,3,0\n").mean == 3


def test_an_altitude_in_another_unit_than_x(score):
    flight = "t,x,y (north),alt_ft\n0,0,0,{}\n".format
    means = following_each_advice(score, flight(0), flight(5), "not in the unit")
    assert means == pytest.approx([5, 5 * 0.3048])


def test_z_may_point_up_or_down(score):
    truth, estimate = "t,x,y,z\n0,0,1,2\n", "t,north,east,down\n0,3,1,6\n"
    with pytest.raises(ValueError, match="name those to compare with --coords"):
        score(truth, estimate)
    assert (
        score(truth, estimate, coords="north,east,down", truth_columns={"coords": "x,y,z"}).mean
        == 5
    )


def test_times_with_units(score):
    estimate = "Time,x\n0.5 sec,1\n1500 ms,2\n1 min,3\n"
    assert distances(score("t,x\n0.5,0\n1.5,0\n60,0\n", estimate)) == [1, 2, 3]
    with pytest.raises(ValueError, match="line 3, column 1"):
        score(estimate, "Time,x\n0.5 sec,1\n2 laps,2\n")


def test_units_are_converted_between_files(score):
    seconds = "Time_seconds,x_m,y_m\n1700000000.1,1000,0\n1700000000.3,0,0\n"
    millis = "t [ms],x [km],y [km]\n1700000000100,1.003,0.004\n1700000000300,0,0\n"
    scores = score(seconds, millis)
    assert distances(scores) == pytest.approx([5, 0], rel=ROUNDING)
    assert "its times are converted from ms to s" in scores.inputs[1].notes
    assert distances(score(millis, seconds)) == pytest.approx([0.005, 0], rel=ROUNDING)
    assert score("time_ms,x\n500,0\n", "time,x\n0.5 sec,1\n").mean == 1
    assert "taken to be in km" in score("t,x\n0,0\n", "t,x_km\n0,0\n").inputs[0].notes[0]


@pytest.mark.parametrize("word", ["None", "NaN", "NA", "null", "-", ""])
@pytest.mark.parametrize("other", ["0", "a"])
def test_a_word_for_no_id_costs_no_row(score, word, other):
    estimate = f"frame,track_id,x\n0,{word},4\n0,{word},40\n1,{other},5\n"
    truth = "frame,id,x\n0,1,4\n0,2,40\n1,1,5\n"
    assert score(truth, estimate).mean == 0
    means = following_each_advice(score, truth, estimate, "needs ids", p=1, switching_penalty=1)
    assert means == [5]


@pytest.mark.parametrize(
    "estimate",
    [
        "t,icao24,track,x\n0,a1,90,4\n0,b2,90,40\n",
        "t,callsign,track,x\n0,AB1,90,4\n0,CD2,90,40\n",
        "t,track,x\n0,271.5,4\n0,271.5,40\n",
        "t,Track (deg),x\n0,90,4\n0,90,40\n",
    ],
)
def test_a_track_that_is_a_heading(score, estimate):
    assert score("t,x\n0,4\n0,40\n", estimate).mean == 0


@pytest.mark.parametrize(("name", "value"), [("track", 90), ("object", "car"), ("ID", 0)])
def test_a_guessed_id_never_drops_rows(score, name, value):
    truth, estimate = "t,x\n0,4\n0,40\n", f"t,{name},x\n0,{value},4\n0,{value},40\n"
    assert following_each_advice(score, truth, estimate, "would cost 1 row", p=1) == [0, 5]
    with pytest.warns(ScoreWarning, match="leaves out 1 row"):  # A copy of a row is no loss.
        assert score("t,x\n0,4\n", estimate.replace("40", "4")).mean == 0


@pytest.mark.parametrize("word", ["unassigned", "no track", "-999"])
def test_a_word_that_is_in_two_places_is_no_id(score, word):
    assert score("t,x\n0,4\n0,40\n", f"t,id,x\n0,{word},4\n0,{word},40\n").mean == 0


def test_a_revised_state_counts_once(score):
    truth, revised = "t,x\n0,4\n", "t,track_id,x\n0,7,{}\n0,7,5\n".format
    with pytest.warns(ScoreWarning, match="the last counts"):
        assert score(truth, revised(-4)).mean == 1
    assert following_each_advice(score, truth, revised(-5), "would cost 1 row", p=1) == [6, 1]
    with pytest.raises(ValueError, match="would cost"):  # It could be a heading.
        score(truth, revised(4).replace("track_id", "track"))


@pytest.mark.parametrize(
    ("truth", "estimate"),
    [
        ("t,x\n0,4\n0,40", "t,x,sensor\n0,4,radar\n0,40,lidar"),
        ("t,id,x,camera\n0,1,4,A\n0,2,40,B", "t,x\n0,4\n0,40"),
        ("t,id,x,iteration\n0,1,4,3\n0,2,40,5\n1,1,4,5",) * 2,
        ("t,mmsi,lat,lon,sensor\n0,1,4,4,A\n0,2,5,5,B",) * 2,
    ],
)
def test_a_column_that_describes_the_targets_of_one_scene(score, truth, estimate):
    with pytest.warns(ScoreWarning, match="scored together") as caught:
        assert score(truth, estimate).mean == 0
    with warnings.catch_warnings(action="ignore", category=ScoreWarning):
        means = [score(truth, estimate, **flag).mean for flag in advice(caught[0].message)]
    assert means[-1] == 0


def test_a_grouping_that_the_truth_lacks(score):
    truth = "t,x\n0,0\n"
    for estimate in ("t,x,seed\n0,3,1\n0,5,2\n", "t,id,x,sensor\n0,1,3,A\n0,1,5,B\n"):
        with pytest.raises(ValueError, match="share a frame; --run") as refusal:
            score(truth, estimate)
        assert score(truth, estimate, **advice(refusal.value)[0]).mean == 4


def test_scenes_on_one_clock_need_no_column_in_the_estimate(score):
    with pytest.warns(ScoreWarning, match="share no time"):
        assert distances(score("t,x,scene\n0,0,a\n1,0,b\n", "t,x\n0,1\n1,2\n")) == [1, 2]


def test_vid_is_a_video_or_a_vehicle(score):
    truth, estimate = (f"vid,t,x\n1,0,{a}\n2,0,{b}\n" for a, b in ((0, 50), (50, 0)))
    assert following_each_advice(score, truth, estimate, "video or a vehicle") == [10, 0]


@pytest.mark.parametrize("name", ["camera", "sensor_id", "FileName", "seed", "source_video"])
def test_a_possible_grouping_is_asked_about(score, name):
    truth, estimate = (f"{name},t,x\nA,1,{a}\nB,1,{b}\n" for a, b in ((0, 50), (50, 0)))
    assert following_each_advice(score, truth, estimate, "share a frame") == [10, 10, 10, 0]
    one_after_another = truth.replace("B,1", "B,2")
    assert distances(score(one_after_another, one_after_another)) == [0, 0]


def test_a_second_grouping(score):
    truth, estimate = (
        f"video,camera,t,x\nv,A,1,{a}\nv,B,1,{b}\nw,A,1,0\n" for a, b in ((0, 50), (50, 0))
    )
    means = following_each_advice(score, truth, estimate, "--sequence video,camera")
    assert (means[0], means[-1]) == (20 / 3, 0)


def test_a_grouping_of_any_name_shows_by_its_shape(score):
    rows = [f"{town},{t},{x}\n" for town in "AB" for t in (1, 2) for x in (0, 50)]
    text = "town,t,x\n" + "".join(rows)
    with pytest.warns(
        ScoreWarning, match="starts again with each value of 'town'.*--sequence town"
    ):
        score(text, text)
    one_target_each = "animal,t,x\n" + "".join(rows[::2])
    assert distances(score(one_target_each, one_target_each)) == [0, 0]


def test_a_message_counter_is_no_sequence(score):
    truth, estimate = (
        "seq,t,id,x\n" + "".join(f"{first + k},{k // 2},{k % 2},0\n" for k in range(6))
        for first in (1, 70)
    )
    with pytest.warns(ScoreWarning, match="taken for a counter"):
        assert distances(score(truth, estimate)) == [0, 0, 0]


@pytest.mark.parametrize("row", ["2,1,,", "2,1,NaN,NaN", "2,1,91,181"])
def test_a_report_without_a_position(score, row):
    text = f"t,mmsi,Latitude,Longitude\n1,1,60,5\n{row}\n"
    assert following_each_advice(score, text, text, "line 3") == [0]


def test_advice_on_times_can_help():
    def flags(true_times, own_times, **options):
        truth, estimate = (
            table("t id x", *((t, 1, 0) for t in own)) for own in (true_times, own_times)
        )
        with pytest.warns(ScoreWarning, match="TIMES") as caught:
            gospa.score(truth, estimate, c=1, **options)
        message = str(caught[0].message)
        return [
            flag
            for flag in ("--time-tolerance", "--times truth", "--times estimate")
            if flag in message
        ]

    assert flags([1, 2], [1.1, 2.1]) == ["--time-tolerance", "--times estimate"]
    assert flags([1, 2], [1.1, 2.1], time_tolerance=0.01) == ["--times estimate"]
    assert flags([1, 2], [1.1, 2.1], times="truth") == ["--time-tolerance"]
    assert flags(range(11), [0, 10]) == ["--times estimate"]
    assert flags([0, 10], range(11))[-1] == "--times truth"
    assert flags([1, 2], [1001, 1002]) == []


def test_advice_to_name_a_column_can_help(score):
    for estimate, options, ending in [
        ("t,x\n0,0\n", {}, "no such column"),
        ("t,x,bird\n0,0,1\n", {}, "name it with --id"),
        ("t,x,bird\n0,0,1\n", {"id": "id"}, "it has no column 'id'"),
        ("t,x,id\n0,0,1\n", {"id": ""}, "--id '' switches it off"),
    ]:
        with pytest.raises(ValueError, match=f"{ending}$"):
            score("t,x,id\n0,0,1\n", estimate, switching_penalty=1, **options)
    with pytest.raises(ValueError, match="no time or frame column; it has no column 'when'"):
        score("when,x\n0,0\n", "then,x\n0,0\n", time="when")


def test_advice_on_coordinates_is_not_what_was_given(score):
    with pytest.raises(ValueError, match=r"name the truth's with --truth-coords$"):
        score("t,x,y,z\n0,0,0,0\n", "t,a,b\n0,0,0\n", coords="a,b")
    with pytest.raises(ValueError, match=r"write both the same way$"):
        score("t,x,y\n0,0,0\n", "t,lat,lon\n0,0,0\n")


def test_integers_that_a_double_would_round_are_refused():
    def at(x):
        return pd.DataFrame({"frame": [1], "x": [x], "y": [0.0]})

    late = 1_700_000_000_000_000_001
    with pytest.raises(ValueError, match=f"'{late}' is an integer that a double cannot hold"):
        gospa.score(at(late), at(late + 100), c=500)
    assert gospa.score(at(2**60), at(2**60 + 256), c=500).mean == 256
