// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARScaleChoice_h
#define otbSARScaleChoice_h

// Tells what a band's values are, from the options, the labels and the values themselves.
#include "otbSARRadiometry.h"
#include "otbSARValueProfile.h"

namespace otb::sar
{

struct ScaleChoice
{
  PixelScale scale;
  std::string reason;
  /** What else the values could well be. */
  const char* rival = nullptr;
  /** The values would allow another scale, if another input of the run had it. */
  bool isGuess = false;
};

const char* NameOf(PixelScale scale);

/** What the band's product or its label says. */
std::optional<ScaleChoice> DeclaredScale(const BandDescription& band);

/** 10, 100 or 1000 if values that are taken for dB can only be that many times dB; else 1. */
double UndeclaredDivisor(const ValueProfile& profile);

/** The profile of a band's values, with its scale and offset applied. */
std::optional<ValueProfile> ProfileOf(const BandDescription& band, const ReadingOptions& options, const Scene& scene);

/** ChooseScale and ChooseIq throw Error if the values contradict the options. ChooseIq gives nothing if the bands are
 * not I and Q. */
ScaleChoice ChooseScale(const BandDescription& band, const ReadingOptions& options,
                        const std::optional<ValueProfile>& profile);
std::optional<ScaleChoice> ChooseIq(const std::vector<BandDescription>& bands, int band, const ReadingOptions& options,
                                    const Scene& scene);

} // namespace otb::sar

#endif
