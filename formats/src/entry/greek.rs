//! Greek letters by their names in LaTeX and Mathematica.

const NAMES: &str = "alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ \
    vartheta ϑ iota ι kappa κ varkappa ϰ lambda λ mu μ nu ν xi ξ omicron ο pi π varpi ϖ rho ρ \
    varrho ϱ sigma σ varsigma ς tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ \
    Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω ell ℓ";

/// The letter for a command such as `\alpha`, given without its backslash.
pub fn from_latex(name: &str) -> Option<&'static str> {
    let mut words = NAMES.split(' ');
    std::iter::from_fn(|| words.next().zip(words.next()))
        .find_map(|(known, letter)| (known == name).then_some(letter))
}

/// The letter for `\[Alpha]`, `\[CurlyPhi]` or `\[CapitalGamma]`, given without the marks.
pub fn from_mathematica(name: &str) -> Option<&'static str> {
    match name.strip_prefix("Capital") {
        Some(capital) => from_latex(capital),
        None => from_latex(&name.replace("Curly", "var").to_lowercase()),
    }
}
