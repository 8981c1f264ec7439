// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARAzimuthSpectrum_h
#define otbSARAzimuthSpectrum_h

#include "otbSARFindings.h"
#include "otbSARScene.h"

#include <optional>
#include <vector>

namespace otb::sar
{

/** The mean power spectrum of a complex image along azimuth, from a sample. Frequencies are in cycles a pixel. */
class AzimuthSpectrum
{
public:
  /** What is not given is estimated. Throws Error if the image has no echo, or a centroid that runs along azimuth. */
  AzimuthSpectrum(const SceneWith<PlaneView<const ComplexPixel>>& scene, Axis azimuth, std::optional<double> centroid,
                  std::optional<double> bandwidth, bool isAtBaseband = false);

  double Centroid() const
  {
    return m_Centroid;
  }
  double Bandwidth() const
  {
    return m_Bandwidth;
  }
  /** The amplitude of the spectrum, which is 1 at its peak and never under 0.03. */
  double Weight(double frequency) const;

  const Findings& Describe() const
  {
    return m_Findings;
  }

private:
  std::vector<double> m_Powers;
  double m_Centroid = 0;
  double m_Bandwidth = 1;
  Findings m_Findings;
};

} // namespace otb::sar

#endif
