// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARPairModel_h
#define otbSARPairModel_h

#include "otbSARSceneModel.h"

namespace otb::sar
{

struct PairSettings
{
  /** The correlation of the speckle's complex amplitudes in the two images. */
  double coherence = 0.97;
  /** The power of the first image over the second, in dB. */
  double gain = 0;

  /** Bright pixels that are the same in both, such as masts or trunks, and their dB above the mean clutter. */
  Index scatterers = 0;
  double scattererContrast = 20;

  /** For an along-track pair, in radians of its interferogram: that of the clutter at the first column, its rise to
   * the last, and that of the targets above it. */
  double phase = 0;
  double phaseRamp = 0;
  double targetPhase = 1;

  /** For two passes: how many of the targets are in the first alone. The others are in the second alone. */
  Index vanishing = 0;
};

/** Two images of one scene, whose speckle is partly the same. The law must be Speckle, K or G0. See SceneModel. */
class PairModel
{
public:
  PairModel(const SceneSettings& scene, const PairSettings& pair);

  /** Image 0 is the fore channel of an along-track pair, and 1 the aft one. The targets are movers. */
  void DrawChannel(int image, const Rect& row, ComplexPixel* values) const;
  /** Image 0 is the earlier of two passes, which have a whole number of looks. */
  void DrawPass(int image, const Rect& row, float* amplitude) const;

  const TargetLayout& Targets() const
  {
    return m_Scene.Targets();
  }
  bool Vanishes(Index target) const;

private:
  /** One look at a row of clutter and scatterers, with what `echoOf` gives for each target times a random phase. */
  std::vector<std::complex<double>> DrawLook(int image, int look, const Rect& row,
                                             const std::function<std::complex<double>(Index)>& echoOf) const;

  SceneModel m_Scene;
  PairSettings m_Pair;
  TargetLayout m_Scatterers;
};

} // namespace otb::sar

#endif
