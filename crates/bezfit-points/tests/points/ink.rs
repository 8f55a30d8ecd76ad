//! InkML's contexts, definitions and continued traces.

use bezfit_curve::YAxis;
use bezfit_points::{self as points, Options};

use crate::{read, values};

const Y_THEN_X: &str = "<traceFormat><channel name='Y'/><channel name='X'/></traceFormat>";

fn strokes(body: &str) -> Vec<Vec<f64>> {
    values(&read(format!("<ink>{body}</ink>")))
}

#[test]
fn channels_keep_their_orientation_and_their_units() {
    let format = |x: &str, y: &str| {
        format!("<traceFormat><channel name='X' {x}/><channel name='Y' {y}/></traceFormat>")
    };
    let (reversed, trace) = ("orientation='-ve'", "<trace>1 2</trace>");
    let upward = read(format!(
        "<ink>{}{trace}{}{trace}</ink>",
        format("", reversed),
        format(reversed, "")
    ));
    assert_eq!(
        (upward.y_axis, values(&upward)),
        (YAxis::Up, vec![vec![1.0, 2.0], vec![-1.0, -2.0]])
    );
    assert_eq!(
        strokes(&(format("units='mm'", "units='cm'") + trace)),
        [[1.0, 20.0]]
    );
}

#[test]
fn a_context_holds_only_where_it_is_set_or_referred_to() {
    let definitions = format!(
        "<definitions><inkSource xml:id='pad'>{Y_THEN_X}</inkSource><context xml:id='base' inkSourceRef='#pad'/>
        <context xml:id='derived' contextRef='#base'/><context xml:id='plain'/></definitions>"
    );
    let (trace, straight, turned) = ("<trace>1 2</trace>", [1.0, 2.0], [2.0, 1.0]);
    for (body, expected) in [
        (
            format!("{trace}<trace contextRef='#derived'>1 2</trace>{trace}"),
            [straight, turned, straight],
        ),
        (
            format!(
                "{trace}<context>{Y_THEN_X}</context>{trace}<context><brush/></context>{trace}"
            ),
            [straight, turned, turned],
        ),
        (
            format!(
                "<traceGroup contextRef='#base'>{trace}<trace contextRef='#plain'>1 2</trace></traceGroup>{trace}"
            ),
            [turned, straight, straight],
        ),
        (
            format!(
                "<context contextRef='#base'/>{trace}<context contextRef='#DefaultContext'/>{trace}{trace}"
            ),
            [turned, straight, straight],
        ),
    ] {
        assert_eq!(strokes(&format!("{definitions}{body}")), expected, "{body}");
    }
    let lost = points::read(
        b"<ink><trace contextRef='#gone'>1 2</trace></ink>",
        &Options::default(),
    );
    assert!(lost.unwrap_err().to_string().contains("#gone"));
}

#[test]
fn definitions_are_drawn_only_through_views() {
    let body = "<definitions><trace xml:id='unused'>9 9</trace>
        <traceGroup xml:id='g'><trace>1 1,2 2</trace><trace>3 3,4 4</trace></traceGroup></definitions>
        <trace xml:id='drawn'>0 0</trace><traceView traceDataRef='#drawn'/>
        <traceView traceDataRef='#g' from='1:2' to='2:1'/>";
    assert_eq!(strokes(body), [[0.0; 2], [2.0; 2], [3.0; 2]]);
}

#[test]
fn continued_traces_are_one_stroke() {
    let body = "<trace xml:id='a' continuation='begin'>0 0,1 1</trace><trace>9 9</trace>
        <trace xml:id='b' continuation='middle' priorRef='#a'>'1 '2</trace>
        <trace continuation='end' priorRef='#b'>5 5</trace>";
    assert_eq!(
        strokes(body),
        [&[0.0, 0.0, 1.0, 1.0, 2.0, 3.0, 5.0, 5.0][..], &[9.0, 9.0]]
    );
}
