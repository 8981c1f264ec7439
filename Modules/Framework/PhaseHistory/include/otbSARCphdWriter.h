// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCphdWriter_h
#define otbSARCphdWriter_h

#include "otbSARPhaseHistory.h"
#include "otbSARThreads.h"

#include <filesystem>

namespace otb::sar
{

/** A monostatic spotlight collection. All its vectors have the same frequencies, swath and reference point. */
struct SpotlightCollection
{
  struct Vector
  {
    Pulse pulse;
    /** From sending to receiving the reference point's echo, in seconds. */
    double delay = 0;
    Vector3 transmitterVelocity;
    Vector3 receiverVelocity;
  };

  std::string collector;
  std::vector<std::string> channels;
  Index pulses = 0;
  /** Unit vectors on the ground at the reference point, whose cross product points up; and the image area along them.
   */
  std::array<Vector3, 2> axes;
  Point size;
  /** Any thread may call these. */
  std::function<Vector(std::size_t channel, Index pulse)> vectorOf;
  std::function<void(std::size_t channel, Index pulse, ComplexPixel* samples)> draw;
};

/** Writes CPHD 1.0.1 with samples of type CF8, a few megabytes at a time. Throws WriteError. */
void WriteCphd(const std::filesystem::path& path, const SpotlightCollection& collection, const Threads& threads,
               const std::function<void(double)>& progress);

} // namespace otb::sar

#endif
