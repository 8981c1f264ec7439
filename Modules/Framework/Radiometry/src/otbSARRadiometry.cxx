// SPDX-License-Identifier: Apache-2.0
#include "otbSARRadiometry.h"

#include "otbSARError.h"
#include "otbSARGdal.h"
#include "otbSARScaleChoice.h"

#include <boost/algorithm/string.hpp>

#include <cpl_string.h>

#include <cmath>

namespace otb::sar
{
namespace
{

/** In brackets, if the bands are few and all have one. */
std::string ListOfLabels(const std::vector<BandDescription>& bands)
{
  std::vector<std::string> labels(bands.size());
  std::transform(bands.begin(), bands.end(), labels.begin(),
                 [](const BandDescription& band) { return boost::trim_copy(band.label); });
  return labels.size() > 4 || std::count(labels.begin(), labels.end(), "") > 0 ? ""
                                                                               : " (" + boost::join(labels, ", ") + ")";
}

void ChooseNoData(const BandDescription& band, const ReadingOptions& options, Radiometry& radiometry)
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
    format.fillIsNoData = true;
    rule += ", and solid areas of zero or of a negative fill, which products leave undeclared";
  }
  radiometry.findings.notes.push_back(rule + ".");
}

} // namespace

Radiometry ChooseRadiometry(const std::vector<BandDescription>& bands, const ReadingOptions& options,
                            const Scene& scene)
{
  Radiometry radiometry;
  radiometry.band = options.channel.value_or(1) - 1;
  if (radiometry.band < 0 || radiometry.band >= static_cast<int>(bands.size()))
  {
    throw Error("There is no band ", radiometry.band + 1, ". Give a -channel from 1 to ", bands.size(), ".");
  }
  const BandDescription& band = bands[radiometry.band];
  const std::optional<ScaleChoice> iq = ChooseIq(bands, radiometry.band, options, scene);
  const std::optional<ValueProfile> profile = iq || band.isComplex ? std::nullopt : ProfileOf(band, options, scene);
  const ScaleChoice choice = iq ? *iq : ChooseScale(band, options, profile);

  radiometry.format.scale = choice.scale;
  radiometry.isGuess = choice.isGuess;
  radiometry.format.component = band.component;
  radiometry.format.gain = static_cast<float>(band.gain);
  radiometry.format.offset = static_cast<float>(band.offset);
  radiometry.findings.notes.push_back(Text("Band ", radiometry.band + 1, " is read as ", NameOf(choice.scale),
                                           ", because ", choice.reason,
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
  const bool isWeak = options.isFrame && choice.isGuess && choice.scale == PixelScale::Amplitude && !band.isInteger;
  if (choice.rival != nullptr || isWeak)
  {
    radiometry.findings.warnings.push_back(
        Text("The values could as well be ", choice.rival != nullptr ? choice.rival : "intensity",
             ", so reading them as ", NameOf(choice.scale), " is a guess. Set -inscale to say which."));
  }
  if (const Index dataBands = DataBands(bands); dataBands > (iq ? 2 : 1) && !options.channel)
  {
    radiometry.findings.warnings.push_back(Text("The image has ", dataBands, " bands", ListOfLabels(bands),
                                                ", and only the first is used. Set -channel to choose."));
  }
  ChooseNoData(band, options, radiometry);
  return radiometry;
}

} // namespace otb::sar
