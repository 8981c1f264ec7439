// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSceneModel_h
#define otbSARSceneModel_h

#include "otbSARPlane.h"

#include <array>
#include <cstdint>
#include <vector>

namespace otb::sar
{

enum class ClutterLaw
{
  /** Speckle alone: Rayleigh amplitude with one look, Gamma intensity with more. */
  Speckle,
  /** Speckle times a Gamma texture. */
  K,
  Weibull,
  LogNormal
};

struct SceneSettings
{
  Index width = 1024;
  Index height = 1024;
  std::uint64_t seed = 1;

  ClutterLaw law = ClutterLaw::Speckle;
  /** Of the speckle, for Speckle and K. */
  double looks = 1;
  /** The order of K, the shape of the Weibull amplitude, or the deviation of the log-normal's ln amplitude. */
  double shape = 1;
  /** K's texture is constant on squares of this side. */
  Index textureSize = 1;

  /** The mean intensity is 1 at the first column, and rises by this many dB to the last. */
  double ramp = 0;
  /** It is this many dB higher on one side of a line through the centre. */
  double edge = 0;
  /** Where that side lies, in degrees clockwise from the top. */
  double edgeAngle = 90;

  Index targets = 0;
  /** A target's intensity over the mean of the clutter under it, in dB. */
  double targetContrast = 20;
  /** In pixels. */
  double targetLength = 1;
  double targetWidth = 1;
};

/** A simulated single-channel scene. Each pixel is a function of the settings and its position alone, so any part can
 * be made at any time, in no memory beyond its own. */
class SceneModel
{
public:
  using Pixel = std::array<Index, 2>;

  /** Throws Error if the targets do not fit. */
  explicit SceneModel(const SceneSettings& settings);

  void DrawAmplitudes(const Rect& row, float* amplitude) const;

  /** The pixels of a target, row by row. Targets never touch each other or the border. */
  std::vector<Pixel> TargetPixels(Index target) const;

private:
  struct Target;

  double MeanIntensity(Index x, Index y) const;
  double ClutterIntensity(Index x, Index y) const;
  Target TargetOf(Index target) const;

  SceneSettings m_Settings;
  double m_WeibullScale = 1;
  std::array<double, 2> m_EdgeNormal{};
  /** Each target lies at random within a cell of its own. */
  Rect m_Cells;
  Index m_CellSide = 0;
  Index m_TargetRadius = 0;
};

} // namespace otb::sar

#endif
