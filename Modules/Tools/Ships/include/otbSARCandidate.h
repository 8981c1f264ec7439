// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARCandidate_h
#define otbSARCandidate_h

#include "otbSARMeasurement.h"

namespace otb::sar
{

/** Why an object is set aside. */
enum class Reason
{
  None,
  Ambiguity,
  Sidelobe,
  Interference,
  Coast,
  Structure,
  TooLarge,
  TooSmall,
  Faint,
  Clutter
};

/** As the field `reason` has it. */
inline const char* NameOf(Reason reason)
{
  constexpr std::array names{"",          "ambiguity", "sidelobe",  "interference", "coast",
                             "structure", "too large", "too small", "faint",        "clutter"};
  return names.at(static_cast<std::size_t>(reason));
}

/** A bright object at sea: a ship, unless it has a reason. */
struct Candidate
{
  static constexpr double Unknown = std::numeric_limits<double>::quiet_NaN();

  Reason reason = Reason::None;
  Measurement hull;
  /** Of its detected pixels. */
  Index area = 0;
  float score = 0;
  float peak = 0;

  /** Its peak over the amplitude of the sea, smoothed and not; and its summed power over that of one pixel of the sea.
   */
  double contrast = 0;
  double sharpContrast = 0;
  double energy = 0;
  /** The amplitude of the sea there, over that of the darkest sea near by. */
  double seaGain = 1;
  /** Its smoothed peak over the highest pixel beside it. */
  double prominence = 1;
  /** The centre of its brightest pixel. */
  Point brightest;
  /** For each polarisation: the mean power of the sea, and its own summed power above that. */
  std::vector<double> seaPowers;
  std::vector<double> powers;
  /** The width of the point response there, in pixels. */
  double spread = 1;
  /** Objects of one number came from one chip, and are joined by pixels brighter than the sea. */
  Index glow = 0;
  /** Whether it is a faint dash or part of a thin line, that runs in range. */
  bool isStripe = false;
  /** Whether it was split from other hulls at its side. */
  bool isAbreast = false;

  /** Of a ghost or a sidelobe, the pixel that casts it. */
  std::optional<Point> source;
  bool isSourceLand = false;

  /** In dB over a square metre: of the co-polarised or only channel, and of a second. */
  std::array<double, 2> crossSections{Unknown, Unknown};
  /** In seconds of UTC since 1970. */
  double time = Unknown;

  bool IsShip() const
  {
    return reason == Reason::None;
  }
};

} // namespace otb::sar

#endif
