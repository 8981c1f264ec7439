// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSteadyScatterers_h
#define otbSARSteadyScatterers_h

#include "otbSARPasses.h"

namespace otb::sar
{

/** Keeps trunks, walls and poles from passing for changes. Their echo beats with the clutter, so their difference is
 * large although their ratio is not. A scatterer is steady if both passes have it within Reach, above a *ceiling*
 * that the clutter around it hardly reaches, and the power there has changed by under 4 dB. Its difference is scaled
 * down by its power over that ceiling. */
class SteadyScatterers
{
public:
  /** In pixels: the main lobe of a point response. */
  static constexpr Index Reach = 2;
  static constexpr Index CellSide = 16;
  static constexpr Index Margin = 2 * CellSide;

  /** `gain` is that of the intensities. */
  SteadyScatterers(const PassSample& sample, double gain);

  /** Finds the ceilings of a region. `passes` hold it with the margin. */
  void Prepare(const Passes& passes, const Rect& image, const Rect& region, const Threads& threads);

  /** Changes the differences of a row of that region, which are in the square of `unit`. */
  void Damp(const Passes& passes, const Rect& row, float unit, float* difference) const;

private:
  float DampedAt(const Passes& passes, const Rect& pixel, float ceiling, float unit, float difference) const;

  /** Of the reference's amplitudes. */
  float m_Weight;
  /** In amplitude: the ceiling over the level. */
  float m_Height = 1;
  Rect m_Image;
  Plane<float> m_Levels;
  Plane<float> m_Ceilings;
};

} // namespace otb::sar

#endif
