// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARClutterSpectrum_h
#define otbSARClutterSpectrum_h

#include "otbSARGeoreferencing.h"
#include "otbSARThreads.h"

#include <opencv2/core.hpp>

namespace otb::sar
{

/** The sum of a lattice of scatterers, each times exp(-j 2 pi k . r), for any spatial frequency k. That is their echo
 * of a plane wave. It is a non-uniform Fourier transform with the kernel of Barnett, Magland and af Klinteberg (SIAM
 * Journal on Scientific Computing 41(5), 2019), and good to 1 %. */
class ClutterSpectrum
{
public:
  /** The memory for a lattice of so many columns and rows. */
  static double Bytes(Point counts);

  /** The lattice is centred on the origin, and its spacing is in metres. Any thread may call `scatterer`. */
  ClutterSpectrum(const Rect& lattice, Point spacing, const std::function<ComplexPixel(Index x, Index y)>& scatterer,
                  const Threads& threads);

  /** In cycles a metre. */
  ComplexPixel At(Point frequency) const;

private:
  Point m_Spacing;
  cv::Mat_<ComplexPixel> m_Grid;
  /** For each fraction of a step, the weights of the four nearest values. */
  std::vector<std::array<float, 4>> m_Weights;
};

} // namespace otb::sar

#endif
