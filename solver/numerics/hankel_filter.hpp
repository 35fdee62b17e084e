#pragma once

namespace kiso {

/// The spacing of the filter's samples in the logarithm of the wavenumber.
constexpr double hankel_step = 0.125;

/// A digital filter for the Hankel transform: ∫ h(x) J0(x) dx is the sum over all j of h(exp(j × hankel_step))
/// times this weight, to about 1e-7 for the spectra of layered ground.
double hankel_weight(int j);

}  // namespace kiso
