//! The Harder-Narasimhan polygon, as SVG.

use super::picture::PICTURE_MARK;
use crate::questions::stability::QuiverAnswer;
use std::fmt::Write;

const WIDTH: f64 = 520.0;
const HEIGHT: f64 = 260.0;
const MARGIN: f64 = 60.0;

/// Every subrepresentation is a point (kappa, theta) on or below it. `None` without a filtration.
pub fn polygon(answer: &QuiverAnswer) -> Option<String> {
    let (corners, steps) = answer.polygon.as_ref().zip(answer.filtration.as_ref())?;
    let value = |text: &String| {
        let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
        Some(top.parse().unwrap_or(0.0) / bottom.parse().unwrap_or(1.0))
            .filter(|x: &f64| x.is_finite())
            .unwrap_or(0.0)
    };
    let scaled = |axis: usize, length: f64| -> Vec<f64> {
        let values = corners.iter().map(|corner| value(&corner[axis]));
        let (low, high) =
            values.clone().fold((0.0, 0.0), |(a, b): (f64, f64), x| (a.min(x), b.max(x)));
        values
            .map(|x| if high > low { length * (x - low) / (high - low) } else { length / 2.0 })
            .collect()
    };
    let points: Vec<_> = scaled(0, WIDTH)
        .into_iter()
        .zip(scaled(1, HEIGHT))
        .map(|(x, y)| (MARGIN + x, MARGIN + HEIGHT - y))
        .collect();
    let path: String = points.iter().map(|(x, y)| format!("{x:.1},{y:.1} ")).collect();
    let (width, height) = (WIDTH + 2.0 * MARGIN, HEIGHT + 2.5 * MARGIN);
    let mut svg = format!(
        "{PICTURE_MARK} viewBox=\"0 0 {width} {height}\" width=\"{width}\" font-family=\"sans-serif\" font-size=\"14\" \
         text-anchor=\"middle\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
         <polygon points=\"{path}\" fill=\"#fde7c8\" stroke=\"#999\" stroke-dasharray=\"4\"/>\n\
         <polyline points=\"{path}\" fill=\"none\" stroke=\"#3b6ea5\" stroke-width=\"2.5\"/>\n"
    );
    let middle = points.iter().map(|point| point.1).sum::<f64>() / points.len() as f64;
    for ((x, y), [kappa, theta]) in points.iter().zip(corners) {
        let beside = if *y > middle { y + 22.0 } else { y - 12.0 };
        _ = writeln!(svg, "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"4\" fill=\"#3b6ea5\"/>");
        _ = writeln!(svg, "<text x=\"{x:.1}\" y=\"{beside:.1}\">({kappa}, {theta})</text>");
    }
    for (ends, step) in points.windows(2).zip(steps) {
        let (x, y) = ((ends[0].0 + ends[1].0) / 2.0, (ends[0].1 + ends[1].1) / 2.0 - 8.0);
        let anchor = if ends[1].1 < ends[0].1 { "end" } else { "start" };
        _ = writeln!(
            svg,
            "<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\" fill=\"#b45a00\">slope {}</text>",
            step.slope
        );
    }
    let caption = "Every subrepresentation is a point (κ, θ) on or below the solid line.";
    _ = writeln!(svg, "<text x=\"{}\" y=\"{}\">{caption}</text>", width / 2.0, height - 20.0);
    Some(svg + "</svg>\n")
}
