// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRangeCompressor_h
#define otbSARRangeCompressor_h

#include "otbSARPhaseHistory.h"
#include "otbSARProjectionKernels.h"
#include "otbSARThreads.h"
#include "otbSARWeighting.h"

namespace otb::sar
{

/** Turns pulses into range profiles, in which a scatterer of amplitude 1 has a peak of 1.
 *
 * A profile has 1.25 knots or a few more for each sample. One transform gives the weights of a short kernel at them, as
 * in a non-uniform FFT (Barnett, Magland and af Klinteberg, SIAM Journal on Scientific Computing 41(5), 2019). Around
 * each knot, the sum of the kernels is replaced by its least-squares cubic. The error is -50 dB. */
class RangeCompressor
{
public:
  /** Uses the middle `bandShare` of each pulse. The channel and the taper must outlive it. */
  RangeCompressor(const EchoChannel& channel, double bandShare, const Taper& taper);

  Index BytesPerPulse() const;

  /** Gives the numbers of the pulses whose samples are all zero. Throws Error. */
  std::vector<Index> Compress(Index first, Index count, const Threads& threads, ProfileBatch& batch) const;

private:
  /** The first of the samples that are used, and how many. */
  std::pair<Index, Index> BandOf(const Pulse& pulse) const;
  std::vector<float> WeightsOf(Index samples) const;
  Index Stride() const;
  /** False if the pulse is empty. */
  bool CompressPulse(const Pulse& pulse, float* series) const;

  const EchoChannel& m_Channel;
  double m_BandShare;
  const Taper& m_Taper;
  Index m_Knots = 0;
  /** What undoes the kernel's shading of each frequency from 0 on. */
  std::vector<float> m_Unshading;
  /** For each power, what a knot and those one and two steps after it add. Those before add the same to the even
   * powers, and the opposite to the odd ones. */
  std::array<std::array<float, 3>, 4> m_Taps{};
  /** The weights of the longest band, which most pulses have. */
  std::vector<float> m_Weights;
};

} // namespace otb::sar

#endif
