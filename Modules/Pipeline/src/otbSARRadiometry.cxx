// SPDX-License-Identifier: Apache-2.0
#include "otbSARRadiometry.h"

#include "otbSARError.h"
#include "otbSARGdal.h"
#include "otbSARValueProfile.h"

#include <boost/algorithm/string.hpp>

#include <cpl_string.h>

#include <cmath>

namespace otb::sar
{
namespace
{

struct Choice
{
  PixelScale scale;
  std::string reason;
  /** What else the values could well be. */
  const char* rival = nullptr;
  /** The values would allow another scale, if another input of the run had it. */
  bool isGuess = false;
};

const char* NameOf(PixelScale scale)
{
  constexpr std::array<const char*, 4> names{"amplitude", "intensity", "dB", "complex"};
  return names[static_cast<std::size_t>(scale)];
}

std::optional<ValueProfile> ProfileOf(const BandDescription& band, const ReadingOptions& options, const Scene& scene)
{
  auto profile = ProfileValues(scene, band.component, AsStored(options.findNoData ? band.noData : options.noData));
  if (profile && (band.gain != 1 || band.offset != 0))
  {
    for (double* value : {&profile->low, &profile->median, &profile->high})
    {
      *value = band.gain * *value + band.offset;
    }
    profile->negativeShare = profile->high < 0 ? 1 : (profile->median < 0 ? 0.75 : (profile->low < 0 ? 0.25 : 0));
  }
  return profile;
}

bool SwingsAboutZero(const std::optional<ValueProfile>& profile)
{
  return profile && std::abs(profile->negativeShare - 0.5) < 0.06 && std::abs(profile->skew) < 0.08;
}

bool HasWord(const std::string& label, std::initializer_list<const char*> wanted)
{
  const CPLStringList words(CSLTokenizeString2(label.c_str(), " _-()[],", 0));
  return std::any_of(wanted.begin(), wanted.end(), [&](const char* word) { return words.FindString(word) >= 0; });
}

std::optional<Choice> ScaleFromLabel(const std::string& label)
{
  const std::initializer_list<std::pair<const char*, PixelScale>> meanings{
      {"db", PixelScale::Decibel},          {"decibel", PixelScale::Decibel},  {"amplitude", PixelScale::Amplitude},
      {"intensity", PixelScale::Intensity}, {"sigma0", PixelScale::Intensity}, {"gamma0", PixelScale::Intensity},
      {"beta0", PixelScale::Intensity}};
  for (const auto& [word, scale] : meanings)
  {
    if (HasWord(label, {word}))
    {
      return Choice{scale, Text("the band is labelled \"", word, "\"")};
    }
  }
  return std::nullopt;
}

/** Speckle leans to the dark side in dB, a little to the bright side in amplitude, and far more in intensity. */
Choice ScaleFromValues(const BandDescription& band, const std::optional<ValueProfile>& found)
{
  if (!found)
  {
    return {PixelScale::Amplitude, "nothing says otherwise", nullptr, true};
  }
  const ValueProfile& profile = *found;
  if (profile.negativeShare > 0.7 || (profile.negativeShare > 0.001 && profile.skew < 0.1))
  {
    return {PixelScale::Decibel, "many values are negative, without the long bright tail of a power"};
  }
  if (profile.negativeShare > 0.001 || profile.low <= 0)
  {
    return {PixelScale::Intensity, "there are negative values and a long bright tail, as after noise removal", nullptr,
            true};
  }
  // Single-look speckle spans 17.7 dB in intensity and half that in amplitude. Multi-look intensity spans less, and
  // its cube root is symmetric. Texture can make an amplitude look just the same.
  const double span = 10 * std::log10(profile.high / profile.low);
  const auto leansBright = [&](double power)
  { return std::pow(profile.high, power) + std::pow(profile.low, power) > 2 * std::pow(profile.median, power); };
  const bool leansDark = profile.skew < -0.05;
  // Stretched pictures span as much as intensities, but end at 255.
  if (band.isInteger && band.gain == 1 && band.offset == 0 && (span <= 16 || profile.high <= 255))
  {
    return {PixelScale::Amplitude, "the values are integers, as in detected products",
            leansDark ? "dB" : (span > 16 || leansBright(0.37) ? "intensity" : nullptr), true};
  }
  if (leansDark && profile.high < 200)
  {
    return {PixelScale::Decibel, "the values lean to the dark side, as speckle does in dB alone"};
  }
  if (span > 16 || (span < 8.3 && leansBright(0.45) && !leansBright(0.15)))
  {
    return {PixelScale::Intensity, "the values are spread and skewed like speckle in intensity",
            span > 16 ? nullptr : "amplitude", true};
  }
  return {PixelScale::Amplitude, "the values are spread and skewed like speckle in amplitude",
          leansDark ? "dB" : (leansBright(0.45) ? "intensity" : nullptr), true};
}

Choice ChooseScale(const BandDescription& band, const ReadingOptions& options,
                   const std::optional<ValueProfile>& profile)
{
  if (band.isComplex)
  {
    if (options.scale == PixelScale::Decibel)
    {
      throw Error("The image is complex, so it is not in dB. Leave out -inscale.");
    }
    return {PixelScale::Complex, "the band's type is complex"};
  }
  if (!options.scale)
  {
    if (SwingsAboutZero(profile) && !ScaleFromLabel(band.label))
    {
      throw Error("The values swing evenly about zero, like the I or Q of a complex image. Give both parts as the two "
                  "bands of one file and leave out -channel, or set -inscale db if they are decibels.");
    }
    return ScaleFromLabel(band.label).value_or(ScaleFromValues(band, profile));
  }
  if (options.scale != PixelScale::Decibel && profile && ScaleFromValues(band, profile).scale == PixelScale::Decibel &&
      profile->negativeShare > 0.1)
  {
    throw Error(std::lround(100 * profile->negativeShare), " % of the values are negative, so they are not ",
                NameOf(*options.scale), ". Set -inscale db if they are decibels, or -inscale iq for I and Q bands.");
  }
  return {*options.scale, "-inscale says so"};
}

Index DataBands(const std::vector<BandDescription>& bands)
{
  return std::count_if(bands.begin(), bands.end(), [](const BandDescription& band) { return !band.isAlpha; });
}

/** In brackets, if the bands are few and all have one. */
std::string ListOfLabels(const std::vector<BandDescription>& bands)
{
  std::vector<std::string> labels(bands.size());
  std::transform(bands.begin(), bands.end(), labels.begin(),
                 [](const BandDescription& band) { return boost::trim_copy(band.label); });
  return labels.size() > 4 || std::count(labels.begin(), labels.end(), "") > 0 ? ""
                                                                               : " (" + boost::join(labels, ", ") + ")";
}

/** The parts of a complex value are symmetric, and speckle in dB is not quite. */
bool LeansDark(const std::vector<BandDescription>& bands, const ReadingOptions& options, const Scene& scene)
{
  return ProfileOf(bands[0], options, scene)->skew + ProfileOf(bands[1], options, scene)->skew < -0.04;
}

/** Nothing if the bands are not I and Q. */
std::optional<Choice> ChooseIq(const std::vector<BandDescription>& bands, int band, const ReadingOptions& options,
                               const Scene& scene)
{
  if (bands[band].isComplex)
  {
    return std::nullopt;
  }
  if (options.scale == PixelScale::Complex)
  {
    if (band + 1 >= static_cast<int>(bands.size()))
    {
      throw Error("-inscale iq takes band ", band + 1,
                  " for I and the next for Q, but there is no next band. Check -channel.");
    }
    return Choice{PixelScale::Complex, Text("-inscale says that it is I and band ", band + 2, " is Q")};
  }
  if (DataBands(bands) != 2 || options.channel || options.scale == PixelScale::Decibel)
  {
    return std::nullopt;
  }
  if (HasWord(bands[0].label, {"i", "real"}) && HasWord(bands[1].label, {"q", "imaginary", "imag"}))
  {
    return Choice{PixelScale::Complex, "it is labelled as I, and band 2 as Q"};
  }
  // Two polarisations in dB may swing about zero too.
  const bool differInPolarisation = HasWord(bands[0].label, {"vv", "hh"}) != HasWord(bands[1].label, {"vv", "hh"});
  if (!differInPolarisation && !HasWord(bands[0].label, {"db", "decibel"}) &&
      SwingsAboutZero(ProfileOf(bands[0], options, scene)) && SwingsAboutZero(ProfileOf(bands[1], options, scene)))
  {
    return Choice{PixelScale::Complex, "it and band 2 both swing evenly about zero, as I and Q do",
                  LeansDark(bands, options, scene) ? "two polarisations in dB" : nullptr};
  }
  return std::nullopt;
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
  radiometry.report.findings.push_back(rule + ".");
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
  const std::optional<Choice> iq = ChooseIq(bands, radiometry.band, options, scene);
  const std::optional<ValueProfile> profile = iq || band.isComplex ? std::nullopt : ProfileOf(band, options, scene);
  const Choice choice = iq ? *iq : ChooseScale(band, options, profile);

  radiometry.format.scale = choice.scale;
  radiometry.isGuess = choice.isGuess;
  radiometry.format.component = band.component;
  radiometry.format.gain = static_cast<float>(band.gain);
  radiometry.format.offset = static_cast<float>(band.offset);
  radiometry.report.findings.push_back(
      Text("Band ", radiometry.band + 1, " is read as ", NameOf(choice.scale), ", because ", choice.reason,
           options.scale || band.isComplex ? "." : ". Set -inscale if that is wrong."));
  if (band.gain != 1 || band.offset != 0)
  {
    radiometry.report.findings.push_back(
        Text("Its declared scale ", band.gain, " and offset ", band.offset, " are applied."));
  }
  // In very dark counts, 1 is common without being a floor.
  if (profile && profile->floor && band.gain > 0 && (!band.isInteger || choice.scale == PixelScale::Decibel))
  {
    radiometry.format.floor = profile->floor;
    radiometry.report.findings.push_back(
        Text("Many pixels lie on a floor of ", *profile->floor, ", which is read as no echo."));
  }
  const bool isWeak = options.isFrame && choice.isGuess && choice.scale == PixelScale::Amplitude && !band.isInteger;
  if (choice.rival != nullptr || isWeak)
  {
    radiometry.report.warnings.push_back(
        Text("The values could as well be ", choice.rival != nullptr ? choice.rival : "intensity",
             ", so reading them as ", NameOf(choice.scale), " is a guess. Set -inscale to say which."));
  }
  if (const Index dataBands = DataBands(bands); dataBands > (iq ? 2 : 1) && !options.channel)
  {
    radiometry.report.warnings.push_back(Text("The image has ", dataBands, " bands", ListOfLabels(bands),
                                              ", and only the first is used. Set -channel to choose."));
  }
  ChooseNoData(band, options, radiometry);
  return radiometry;
}

} // namespace otb::sar
