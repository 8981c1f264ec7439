// SPDX-License-Identifier: Apache-2.0
#include "otbSARRadiometry.h"

#include "otbSARChannels.h"
#include "otbSARError.h"
#include "otbSARFill.h"
#include "otbSARGdal.h"
#include "otbSARQuantile.h"
#include "otbSARSampleGrid.h"
#include "otbSARScaleChoice.h"

#include <cmath>

namespace otb::sar
{
namespace
{

/** Stored decibels may have a factor, and zeros for missing values, that nothing declares. */
void MendDecibels(const BandDescription& band, const ValueProfile& profile, const ReadingOptions& options,
                  Radiometry& radiometry)
{
  PixelFormat& format = radiometry.format;
  std::vector<std::string>& warnings = radiometry.findings.warnings;
  if (const double divisor = UndeclaredDivisor(profile); divisor > 1 && band.gain == 1 && band.offset == 0)
  {
    format.gain = static_cast<float>(1 / divisor);
    warnings.push_back(Text("The values are spread too widely for dB, and declare no scale. They are read as ", divisor,
                            " times dB. If that is wrong, declare the scale with gdal_edit.py -scale."));
  }
  if (!options.findNoData || band.offset != 0 || profile.median * format.gain / band.gain > -3)
  {
    return;
  }
  format.isZeroBright = !profile.hasStrayZeros;
  if (profile.hasStrayZeros)
  {
    format.floor = 0;
    warnings.emplace_back("Scattered pixels are exactly 0 dB, far above the others, as where a power had no logarithm. "
                          "All such pixels are read as no echo. If they are echoes, set -nodata none.");
  }
}

void ReportBandsLeft(const std::vector<BandDescription>& bands, const ReadingOptions& options, Radiometry& radiometry)
{
  const bool isPair = radiometry.format.Parts() == 2 && !bands[radiometry.band].isComplex;
  if (options.isOneOfTwo || DataBands(bands) <= (isPair ? 2 : 1))
  {
    return;
  }
  if (options.ChoosesBand())
  {
    radiometry.findings.notes.push_back(Text("The image has ", ListOfBands(bands), ", and only band ",
                                             radiometry.band + 1, isPair ? " and the next are used." : " is used."));
    return;
  }
  radiometry.findings.warnings.push_back(Text("The image has ", ListOfBands(bands), ", and only the first ",
                                              isPair ? "two are" : "is", " used. Set -channel to choose."));
}

/** Whether the counts have 8 bits, and many runs of zeros end in a count far under the mean. Beside fill, they jump. */
bool AreZerosDark(const BandDescription& band, const Scene& scene, Findings& findings)
{
  double pixels = 0;
  double zeros = 0;
  double sum = 0;
  std::vector<float> ends;
  float highest = 0;
  const auto visit = [&](const Rect& block)
  {
    const PlaneView<const float> stored = scene.read(block);
    for (Index index = 0, run = 0; index < block.Area(); ++index)
    {
      const Rect pixel = block.Nth(index);
      const float count = stored.At(pixel.x, pixel.y)[band.component];
      run = pixel.x == block.x ? 0 : run;
      if (count > 0 && run >= FillRunFromEdge)
      {
        ends.push_back(count);
      }
      sum += count;
      run = count == 0 ? run + 1 : 0;
      zeros += count == 0 ? 1 : 0;
      highest = std::max(highest, count);
    }
    pixels += static_cast<double>(block.Area());
    return block.Area();
  };
  SampleBlocks(scene.image, 128, 1 << 19, visit);
  const bool fades = !ends.empty() && Quantile(ends, 0.25) < std::max(sum / (pixels - zeros) / 6, 2.5);
  if (highest <= 255 && zeros > pixels / 50)
  {
    findings.warnings.push_back(Text(
        std::lround(100 * zeros / pixels), " % of the pixels are zero. ",
        fades ? "They are taken for dark ground. If some are fill, they may show as a change: cover those with -mask."
              : "Where solid, they are taken for fill, and not tested. If they are dark water, set -nodata none."));
  }
  return highest <= 255 && fades;
}

void ChooseNoData(const BandDescription& band, const ReadingOptions& options, bool areZerosDark, Radiometry& radiometry)
{
  PixelFormat& format = radiometry.format;
  std::string rule = "No data: NaN and infinities";
  if (!options.findNoData)
  {
    format.noData = AsStored(options.noData);
    rule += format.noData ? Text(", and ", *format.noData, " as -nodata says") : " only";
  }
  else
  {
    format.noData = AsStored(band.noData);
    if (format.noData)
    {
      rule += Text(", ", *format.noData, " as the image declares");
    }
    else
    {
      format.noData = CommonFill;
      rule += Text(", ", CommonFill, " as a common fill value");
    }
    format.fillIsNoData = !areZerosDark;
    rule += areZerosDark ? ". The counts fade into zero, so zero is dark ground. If it is fill, set -nodata 0"
                         : ", and solid areas of zero or of a negative fill, which products leave undeclared";
  }
  radiometry.findings.notes.push_back(rule + ".");
}

} // namespace

Radiometry ChooseRadiometry(const std::vector<BandDescription>& bands, const ReadingOptions& options,
                            const Scene& scene)
{
  Radiometry radiometry;
  radiometry.band =
      options.polarisation.empty() ? options.channel.value_or(1) - 1 : BandOfPolarisation(bands, options.polarisation);
  if (radiometry.band < 0 || radiometry.band >= static_cast<int>(bands.size()))
  {
    throw Error("There is no band ", radiometry.band + 1, ". Give a -channel from 1 to ", bands.size(), ".");
  }
  const BandDescription& band = bands[radiometry.band];
  const std::optional<ScaleChoice> iq = ChooseIq(bands, radiometry.band, options, scene);
  // A sample of a zipped product costs a pass over it, and has nothing to add to a product's own counts.
  const bool isKnown = iq || band.isComplex || (band.isInteger && band.quantity == "amplitude");
  const std::optional<ValueProfile> profile = isKnown ? std::nullopt : ProfileOf(band, options, scene);
  const ScaleChoice choice = iq ? *iq : ChooseScale(band, options, profile);

  radiometry.format.scale = choice.scale;
  radiometry.isGuess = choice.isGuess;
  radiometry.format.component = band.component;
  radiometry.format.gain = static_cast<float>(band.gain);
  radiometry.format.offset = static_cast<float>(band.offset);
  const std::string polarisation = PolarisationIn(band.label);
  radiometry.findings.notes.push_back(Text("Band ", radiometry.band + 1,
                                           polarisation.empty() ? "" : " (" + polarisation + ")", " is read as ",
                                           NameOf(choice.scale), ", because ", choice.reason,
                                           options.scale || band.isComplex ? "." : ". Set -inscale if that is wrong."));
  if (band.gain != 1 || band.offset != 0)
  {
    radiometry.findings.notes.push_back(
        Text("Its declared scale ", band.gain, " and offset ", band.offset, " are applied."));
  }
  // In very dark counts, 1 is common without being a floor.
  if (profile && profile->floor && band.gain > 0 && (!band.isInteger || choice.scale == PixelScale::Decibel))
  {
    radiometry.format.floor = profile->floor;
    radiometry.findings.notes.push_back(
        Text("Many pixels lie on a floor of ", *profile->floor, ", which is read as no echo."));
  }
  if (profile && choice.scale == PixelScale::Decibel)
  {
    MendDecibels(band, *profile, options, radiometry);
  }
  const bool isWeak = options.isFrame && choice.isGuess && choice.scale == PixelScale::Amplitude && !band.isInteger;
  if (choice.rival != nullptr || isWeak)
  {
    radiometry.findings.warnings.push_back(
        Text("The values could as well be ", choice.rival != nullptr ? choice.rival : "intensity",
             ", so reading them as ", NameOf(choice.scale), " is a guess. Set -inscale to say which."));
  }
  ReportBandsLeft(bands, options, radiometry);
  const bool areZerosDark = options.zerosMayBeDark && options.findNoData && !isKnown && band.isInteger &&
                            !band.noData && AreZerosDark(band, scene, radiometry.findings);
  radiometry.mayHaveBorderNoise =
      options.findNoData && !options.isFrame && !areZerosDark && choice.scale != PixelScale::Complex;
  ChooseNoData(band, options, areZerosDark, radiometry);
  return radiometry;
}

} // namespace otb::sar
