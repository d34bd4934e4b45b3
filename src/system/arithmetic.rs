//! Arithmetic that the standard library leaves to the system.

/// GT.M's answers show every bit of a power, and the C library of Windows is off by several.
pub fn power(base: f64, exponent: f64) -> f64 {
    cfg_select! {
        windows => { pxfm::f_pow(base, exponent) }
        _ => { base.powf(exponent) }
    }
}
