// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARChip_h
#define otbSARChip_h

#include "otbSARMatrices.h"
#include "otbSARShipScene.h"

namespace otb::sar
{

/** The pixels around a seed, against the sea among them. All matrices start at the first pixel of `rect`. */
struct Chip
{
  Chip(const ShipScene& scene, const Rect& area);

  /** The half-power width of the point response along each axis, in pixels, from the correlation of the speckle. */
  cv::Point2d PointSpread() const;

  /** The contrast at which a picture is clipped. */
  std::optional<float> WhiteAt(cv::Point pixel) const;

  Rect rect;
  /** For each polarisation: its amplitudes, their mean on the darkest sea, and the mean of their squares there; and how
   * many times that amplitude the sea has at each pixel. */
  std::vector<cv::Mat1f> amplitudes;
  std::vector<float> seaAmplitudes;
  std::vector<double> seaPowers;
  std::vector<cv::Mat1f> seaGains;
  /** Land, and what -mask covers. */
  cv::Mat1b land;
  /** The amplitude over that of the sea, of all polarisations together. `contrast` has NaN on the land. */
  cv::Mat1f withLand;
  cv::Mat1f contrast;
  /** The contrast after a Gaussian of `sigma` pixels, and its deviation on the sea. */
  cv::Point2d sigma;
  cv::Mat1f smooth;
  float deviation = 0;
  /** Above this, `smooth` is no longer the sea. */
  float glowLevel = 0;

private:
  std::optional<float> m_Ceiling;
};

} // namespace otb::sar

#endif
