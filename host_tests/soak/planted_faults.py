"""Small faults, each of which must fail a test.

PLANTED is {file of the firmware: (folders of tests, [(right, wrong), ...])}.
AIMED is {file: [(right, wrong, part of the name of the one test that must fail), ...]}.
"""

_FIRMWARE = "firmware/tcmeter/"
_TOOLS = "tools/tcmeter_tools/"
_THERMOMETRY = "firmware/thermometry"
_MEASURE = "firmware/measure firmware/drivers"
_PROCEDURES = "firmware/procedures"

PLANTED = {
    "thermometry/kernel.py": (
        _THERMOMETRY,
        [
            ("measured_nv + cold_junction_emf_nv", "measured_nv - cold_junction_emf_nv"),
            ("above_nv < -_MARGIN_NV", "above_nv <= -_MARGIN_NV"),
            ("> table[_SPAN_NV] + _MARGIN_NV", ">= table[_SPAN_NV] + _MARGIN_NV"),
            ("t_mc & 0x1FFF", "t_mc & 0x1FFE"),
            ("<= COLD_JUNCTION_HIGHEST_MC", "< COLD_JUNCTION_HIGHEST_MC"),
        ],
    ),
    "thermometry/tolerance.py": (
        _THERMOMETRY,
        [
            ("abs(t_mc) * share", "t_mc * share"),
            ("t_mc <= highest_c * 1000", "t_mc < highest_c * 1000"),
            ("t_mc <= knee_c * 1000", "t_mc < knee_c * 1000"),
            ("1000, 75, 135)", "1000, 75, 133)"),
        ],
    ),
    "thermometry/decision.py": (
        _THERMOMETRY,
        [
            ("abs(deviation_mc) - limit_mc", "deviation_mc - limit_mc"),
            ("if excess_mc <= (0", "if excess_mc < (0"),
            ("excess_mc <= uncertainty_mc", "excess_mc < uncertainty_mc"),
            ('return "no_limit"', 'return "pass"'),
        ],
    ),
    "drivers/ads1220.py": (
        _MEASURE,
        [
            ("(answer[6] ^ 0x80)", "(answer[6] | 0x80)"),
            ("answer[index] == answer[index + 9] ==", "answer[index] =="),
            ("answer[index] == answer[index + 9] ==", "answer[index + 9] =="),
            ("if self._ready and self.ready():", "if False:"),
        ],
    ),
    "drivers/max31856.py": (
        _MEASURE,
        [
            ("(answer[13] ^ 0x80)", "(answer[13] | 0x80)"),
            ("(answer[11] ^ 0x80)", "(answer[11] | 0x80)"),
            ("_OPEN_TEST = const(0x10)", "_OPEN_TEST = const(0x00)"),
            ("_LATCH_FAULTS = const(0x04)", "_LATCH_FAULTS = const(0x00)"),
            ("mains_hz == 50", "mains_hz == 60"),
            ("== self._register(1) == self._control1\n", "== self._control1\n"),
        ],
    ),
    "drivers/tmp117.py": (
        _MEASURE,
        [("((word ^ 0x8000) - 0x8000)", "word"), ("self._write(_REG_OFFSET, 0)", "pass")],
    ),
    "drivers/mcp9808.py": (
        _MEASURE,
        [("word & 0x1FFF", "word & 0x0FFF"), ("if not word or", "if")],
    ),
    "drivers/oled.py": (_MEASURE, [("column = 2 if", "column = 0 if")]),
    "measure/ads1220_front_end.py": (
        _MEASURE,
        [
            ("forward - swapped, 7 +", "forward, 6 +"),
            ("if self._swing > _WIDEST_SWING", "if False"),
            ("_SWING_SAMPLES = const(3)", "_SWING_SAMPLES = const(1)"),
            ("{0: 0x10,", "{0: 0x20,"),
            ("> nominal_uv // 50", "> nominal_uv // 5"),
            ("self._emf_nv > 0 else _FORWARD", "self._emf_nv < 0 else _FORWARD"),
        ],
    ),
    "measure/max31856_front_end.py": (
        _MEASURE,
        [
            ("full_scale_nv - 600", "full_scale_nv + 600"),
            ("if self._automatic and", "if False and"),
            ("if 2 * self._trial_nv < before_nv", "if False"),
        ],
    ),
    "measure/gate.py": (
        _MEASURE,
        [
            ("9 * allowed_nv - 3", "900 * allowed_nv - 3"),
            ("gap_us *= -min(", "gap_us *= min("),
            ("usual_nv * 7 // 10", "usual_nv * 2 // 10"),
            ("older_gap_us, older_gap_us + gap_us)", "1, 2)"),
        ],
    ),
    "procedures/judge_readings.py": (
        _PROCEDURES,
        [
            ('point["soak_s"] < least_s', 'point["soak_s"] <= least_s'),
            ("count < fewest or count % 2", "count < fewest"),
            ("denominator >= uncertainty_mc", "denominator > uncertainty_mc"),
            ('abs(test["change_mc"])', 'test["change_mc"]'),
            ("abs(change_nv) > limit_nv", "abs(change_nv) >= limit_nv"),
            ("> rules.near_mc", ">= rules.near_mc"),
        ],
    ),
    "procedures/rules_wr.py": (
        _PROCEDURES,
        [
            ("(86_000, 106_700)", "(86_000, 107_600)"),
            ('steadiness = shapes.Share("4", (1, 5))', ""),
        ],
    ),
}

AIMED = {
    _FIRMWARE + "measure/gate.py": [
        ("self._score = self._clear = 0", "self._clear = 0", "a_doubted_reading_is_named"),
    ],
    _FIRMWARE + "measure/uncertainty.py": [
        ("= reading.scatter_nv", "= 0", "scatter_widens_the_uncertainty"),
        ("= reading.lag_mc *", "= 0 *", "a_moving_cold_junction_widens"),
    ],
    _FIRMWARE + "measure/cold_junction.py": [
        ("abs(self._fast - self._slow)", "(self._fast - self._slow)", "a_moving_cold_junction_wid"),
    ],
    _FIRMWARE + "measure/difference.py": [
        ("if opposed and", "if False and", "against_gtc"),
        ("source != second.cold_junction_source", "False", "a_sensor_cancels_only"),
    ],
    _FIRMWARE + "alarms.py": [
        ("t_mc > high_mc", "t_mc >= high_mc", "a_reading_on_the_limit"),
        ("elif t_mc is None:", "elif False:", "a_broken_probe_does_not_silence"),
        ("_HYSTERESIS_MC = const(1000)", "_HYSTERESIS_MC = const(0)", "noise_on_the_limit"),
        ("self._raised()", "pass", "the_reading_that_raises_an_alarm"),
    ],
    _FIRMWARE + "modules.py": [
        (" and name not in kept", "", "a_sweep_forgets"),
        ("delattr(sys.modules[package], child)", "pass", "a_sweep_forgets"),
        (', "tcmeter.remote.syntax")', ",)", "every_family_still_answers"),
        ("if _short and name", "if name", "room_is_made_only"),
        ("            _swept_count = 0\n", "", "room_is_made_only"),
    ],
    _FIRMWARE + "drivers/oled.py": [
        ("self.show(True)", "self.show()", "reset_unseen"),
        ('if self.name == "ssd1306"', "if False", "reset_unseen"),
    ],
    _FIRMWARE + "storage/runs.py": [
        ("documents.checked(file.read(at - ends[-1]), checksum)", "pass", "any_damage_to_its"),
        ("if index % 2:", "if index % 4 == 1:", "a_set_at_a_time"),
    ],
    _FIRMWARE + "power.py": [
        ('self._settings["sleep"] and not', "not", "the_setting_turns_it_off"),
        ("(self.on_usb or self._awake_s)", "self._awake_s", "it_sleeps_on_cells"),
    ],
    _FIRMWARE + "storage/checks.py": [
        ('** 2 + check["probe_uncertainty_mc"] ** 2', "** 2", "the_corrected_probe_is_the"),
        ('check["limit_mc"], unit, True)', 'check["limit_mc"], unit)', "fahrenheit_from_the_keys"),
    ],
    _FIRMWARE + "remote/session.py": [
        ("doubts & ~conditions[QUESTIONABLE]", "0", "a_fault_between_two_commands"),
        ("64 >> -error // 100", "32", "the_standard_event_register"),
        ("self.armed and not busy", "self.armed", "an_initiated_measurement_overlaps"),
    ],
    _FIRMWARE + "remote/common.py": [
        ("[index] & session.enables[index]", "[index]", "the_status_byte_sums_up"),
    ],
    "board/pins_file.py": [
        ("if other != signal:", "if False:", "a_wrong_file_is_told_why"),
        ("each & 11 == spi[0] & 8 | role", "each & 3 == role", "the_datasheets_spi_pins"),
    ],
    "board/port_rp2.py": [
        ("if before == self._usb_frame:", "if True:", "never_leaves_a_host"),
    ],
    _TOOLS + "device/short_names.py": [
        ("if candidate not in near)", "if candidate)", "names_that_meet_stay_apart"),
        ("fixed.update(_spelt_out(tree))", "pass", "names_that_meet_stay_apart"),
    ],
    _TOOLS + "device/uf2.py": [
        ("-len(stock.program) % _SECTOR_BYTES", "0", "one_run_of_whole_sectors"),
        ("len(offsets) != count", "False", "an_image_that_cannot_be_identified"),
    ],
    _TOOLS + "calibration/evaluation/examine.py": [
        ("whole_c < ROUNDED * certified_c", "False", "a_source_cannot_make_the_standard"),
        ("size_uv * 1000 > limit_nv", "size_uv > limit_nv", "figures_that_contradict"),
        ("answers.refuse_hidden_failures(rules, facts, problems)", "pass", "cannot_hide_behind"),
    ],
    _TOOLS + "calibration/evaluation/fit.py": [
        ("2 * self.scatter_c", "self.scatter_c", "three_points_get_a_line"),
        ("(t_c - self.span_c[0])", "(t_c)", "the_fit_finds_a_polynomial"),
    ],
    _TOOLS + "stored/certificates.py": [
        ("-millidegrees(point.dev", "millidegrees(point.dev", "makes_the_probe_read_true"),
        ("point.nominal_c + point.deviation_c", "point.nominal_c", "makes_the_probe_read_true"),
    ],
    _TOOLS + "files/units.py": [
        ("(value - old.ice_point)", "value", "every_shape_gives_the_same_line"),
        ("    if difference:", "    if False:", "a_table_of_probes_names_what"),
    ],
    _TOOLS + "web/guard.py": [
        ("host in self._hosts and ", "", "the_guard_lets_through"),
        (' and headers.get("origin", own) == own', "", "the_guard_lets_through"),
        ('("cross-site", "same-site")', '("cross-site",)', "the_guard_lets_through"),
    ],
}
