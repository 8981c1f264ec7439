// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARPhaseHistory_h
#define otbSARPhaseHistory_h

#include "otbSAREarth.h"
#include "otbSARFindings.h"

#include <functional>

namespace otb::sar
{

// The limits of a channel. Real ones have a few per cent of either.
constexpr Index MostPulses = 2000000;
constexpr Index MostSamples = 1000000;

/** Where a pulse was sent and where it was received. */
struct Antennas
{
  Vector3 transmitter{0.0};
  Vector3 receiver{0.0};

  /** To a point and back, in metres. */
  double PathTo(const Vector3& point) const
  {
    return (point - transmitter).GetNorm() + (point - receiver).GetNorm();
  }

  /** The gradient of that path: the sum of both unit lines of sight. */
  Vector3 SightOf(const Vector3& point) const
  {
    return UnitVector(point - transmitter) + UnitVector(point - receiver);
  }

  Vector3 PhaseCentre() const
  {
    return (transmitter + receiver) / 2;
  }
};

/** One vector of a phase history in the frequency domain. At the frequency f, a scatterer of amplitude a gives
 * a exp(-j 2 pi f d / c), where d is its path less that of the reference point. */
struct Pulse : Antennas
{
  /** In seconds, midway between sending and receiving. */
  double time = 0;
  /** The stabilisation reference point (SRP). */
  Vector3 reference{0.0};
  /** In hertz, of the samples that hold signal. */
  double firstFrequency = 0;
  double frequencyStep = 0;
  Index samples = 0;
  /** The least and the greatest d of the echoes that were kept, in metres. */
  std::array<double, 2> swath{};

  /** For the reader: the number of the vector, that of its first sample with signal, and its scale factor. */
  Index vector = 0;
  Index firstSample = 0;
  double gain = 1;

  double Bandwidth() const
  {
    return frequencyStep * static_cast<double>(samples);
  }

  double CentreFrequency() const
  {
    return firstFrequency + frequencyStep * static_cast<double>(samples - 1) / 2;
  }

  /** Paths that differ by this many metres give the same samples. */
  double AmbiguousPath() const
  {
    return SpeedOfLight / frequencyStep;
  }
};

/** In seconds. */
struct TimeSpan
{
  double start = 0;
  double end = 0;

  double Length() const
  {
    return end - start;
  }

  double At(double share) const
  {
    return start + share * Length();
  }
};

struct EchoChannel
{
  /** At least two, in the order of time. */
  std::vector<Pulse> pulses;
  /** Reads `count` of a pulse's samples from `first`. Any thread may call it. Throws Error. */
  std::function<void(const Pulse& pulse, Index first, Index count, ComplexPixel* samples)> read;
  /** When the beam lights a point. Empty if it lights all points all the time, as in a spotlight. */
  std::function<TimeSpan(const Vector3& point)> dwell;
  /** The corners of the ground that the file is meant for. Empty if it names none. */
  std::vector<Vector3> area;
  Findings findings;
};

/** The echoes of one collection. Only the geometry of a channel is held in memory, not its samples. */
struct PhaseHistory
{
  /** Such as "CPHD 1.0.1". */
  std::string format;
  std::vector<std::string> files;
  /** Positions are Earth-centred and Earth-fixed. Otherwise they are local, with z up. */
  bool isPlaced = false;
  /** Otherwise the time of a pulse is the way flown, in metres. */
  bool hasTimes = false;
  /** A point on the ground of the scene. */
  Vector3 origin{0.0};

  struct ChannelName
  {
    std::string identifier;
    /** Such as HV. May be empty. */
    std::string polarisation;
  };
  std::vector<ChannelName> channels;
  /** Counts from 0. Throws Error. */
  std::function<EchoChannel(std::size_t channel)> open;

  /** The channel that has this identifier, number from 1 or polarisation. Throws Error. */
  std::size_t ChannelNamed(const std::string& name) const;
  /** Such as "1 (fore, VV), 2 (aft, VV)". */
  std::string ListOfChannels() const;
};

/** Opens one CPHD file, or Gotcha files in the order of their pulses, or a folder of those. Throws Error. */
PhaseHistory OpenPhaseHistory(const std::vector<std::string>& paths);

} // namespace otb::sar

#endif
