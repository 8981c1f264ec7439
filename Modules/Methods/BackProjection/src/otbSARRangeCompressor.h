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
 * A profile has 1.25 knots or a few more for each sample. Around a knot, every frequency is replaced by the cubic that
 * is nearest to it in the least-squares sense. So each coefficient is one transform, and the error is -50 dB. */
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
  /** For each frequency from -m_Knots / 2 on. Those of the odd powers are imaginary. */
  std::vector<std::array<float, 4>> m_Cubics;
  /** Those of the longest band, which most pulses have. */
  std::vector<float> m_Weights;
};

} // namespace otb::sar

#endif
