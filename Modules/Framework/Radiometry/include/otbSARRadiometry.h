// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARRadiometry_h
#define otbSARRadiometry_h

#include "otbSARImageDescription.h"
#include "otbSARPixelFormat.h"
#include "otbSARFindings.h"
#include "otbSARScene.h"

#include <optional>
#include <string>
#include <vector>

namespace otb::sar
{

/** What the user says of an image's pixels. What is unset is found from its metadata and a sample of its values. */
struct ReadingOptions
{
  std::optional<PixelScale> scale;
  /** The band to read, from 1. */
  std::optional<int> channel;
  /** Or its polarisation, such as "VH". */
  std::string polarisation;
  /** Another band of the image is read too, so none is reported as left. */
  bool isOneOfTwo = false;
  bool findNoData = true;
  /** Used if findNoData is off. */
  std::optional<double> noData;
  /** A frame of a sequence need not look like speckle, so its values prove less. */
  bool isFrame = false;
  /** In an image of 8 bits, solid zeros may be dark ground that the stretch has clipped. */
  bool zerosMayBeDark = false;

  bool ChoosesBand() const
  {
    return channel || !polarisation.empty();
  }
};

struct Radiometry
{
  PixelFormat format;
  /** The band to read, from 0. */
  int band = 0;
  /** Amplitude was told from intensity by the values alone. */
  bool isGuess = false;
  /** See FindBorderNoise. */
  bool mayHaveBorderNoise = false;
  /** What was chosen, and why. */
  Findings findings;
};

/** Decides how to read an image. `scene` gives its pixels as stored. Throws Error if they contradict the options. */
Radiometry ChooseRadiometry(const std::vector<BandDescription>& bands, const ReadingOptions& options,
                            const Scene& scene);

} // namespace otb::sar

#endif
