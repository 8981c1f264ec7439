// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSceneModel_h
#define otbSARSceneModel_h

#include "otbSARTargetLayout.h"

namespace otb::sar
{

enum class SimulatedLaw
{
  /** Speckle alone: Rayleigh amplitude with one look, Gamma intensity with more. */
  Speckle,
  /** Speckle times a Gamma texture. */
  K,
  Weibull,
  LogNormal,
  /** Speckle times an inverse Gamma texture. */
  G0
};

struct SceneSettings
{
  Index width = 1024;
  Index height = 1024;
  std::uint64_t seed = 1;

  SimulatedLaw law = SimulatedLaw::Speckle;
  /** The ENL of the speckle, for Speckle, K and G0. */
  double looks = 1;
  /** The order of K or G0, the shape of the Weibull amplitude, or the deviation of the log-normal's ln amplitude. */
  double shape = 1;
  /** The texture is constant on squares of this side. */
  Index textureSize = 1;

  /** The mean intensity is 1 at the first column, and rises by this many dB to the last. */
  double ramp = 0;
  /** The mean intensity is this many dB higher on one side of a line through the centre. */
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
  /** Throws Error if the targets do not fit. */
  explicit SceneModel(const SceneSettings& settings);

  void DrawAmplitudes(const Rect& row, float* amplitude) const;

  const SceneSettings& Settings() const
  {
    return m_Settings;
  }
  const TargetLayout& Targets() const
  {
    return m_Targets;
  }

  /** From 0 at the first column to 1 at the last. */
  double Across(Index x) const;
  double MeanIntensity(Index x, Index y) const;
  /** The texture has a mean of 1. */
  double Texture(Index x, Index y) const;

private:
  double ClutterIntensity(Index x, Index y) const;

  SceneSettings m_Settings;
  double m_WeibullScale;
  std::array<double, 2> m_EdgeNormal;
  TargetLayout m_Targets;
};

} // namespace otb::sar

#endif
