// SPDX-License-Identifier: Apache-2.0
#include "otbSARScaleChoice.h"

#include "otbSARChannels.h"
#include "otbSARError.h"
#include "otbSARGdal.h"

#include <array>
#include <cmath>

namespace otb::sar
{
namespace
{

bool SwingsAboutZero(const std::optional<ValueProfile>& profile)
{
  return profile && std::abs(profile->negativeShare - 0.5) < 0.06 && std::abs(profile->skew) < 0.08;
}

std::optional<ScaleChoice> ScaleFromLabel(const std::string& label)
{
  const std::initializer_list<std::pair<const char*, PixelScale>> meanings{
      {"db", PixelScale::Decibel},          {"decibel", PixelScale::Decibel},  {"amplitude", PixelScale::Amplitude},
      {"intensity", PixelScale::Intensity}, {"sigma0", PixelScale::Intensity}, {"gamma0", PixelScale::Intensity},
      {"beta0", PixelScale::Intensity}};
  for (const auto& [word, scale] : meanings)
  {
    if (HasWord(label, {word}))
    {
      return ScaleChoice{scale, Text("the band is labelled \"", word, "\"")};
    }
  }
  return std::nullopt;
}

/** A scale that the values suggest and do not prove. */
ScaleChoice Guess(PixelScale scale, const char* reason, const char* rival = nullptr)
{
  return {scale, reason, rival, /*isGuess=*/true};
}

/** Speckle leans to the dark side in dB, a little to the bright side in amplitude, and far more in intensity. */
ScaleChoice ScaleFromValues(const BandDescription& band, const std::optional<ValueProfile>& found)
{
  if (!found)
  {
    return Guess(PixelScale::Amplitude, "nothing says otherwise");
  }
  const ValueProfile& profile = *found;
  if (profile.negativeShare > 0.7 || (profile.negativeShare > 0.001 && profile.skew < 0.1))
  {
    return {PixelScale::Decibel, "many values are negative, without the long bright tail of a power"};
  }
  if (profile.negativeShare > 0.001 || profile.low <= 0)
  {
    return Guess(PixelScale::Intensity, "there are negative values and a long bright tail, as after noise removal");
  }
  // The roots of such powers are nearly symmetric.
  if (!band.isInteger && profile.zeroShare > 0.005 && profile.skew > 0.28)
  {
    return Guess(PixelScale::Intensity, "there are scattered zeros and a long bright tail, as after noise removal",
                 "amplitude");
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
    return Guess(PixelScale::Amplitude, "the values are integers, as in detected products",
                 leansDark ? "dB" : (span > 16 || leansBright(0.37) ? "intensity" : nullptr));
  }
  if (leansDark && profile.high < 200)
  {
    return {PixelScale::Decibel, "the values lean to the dark side, as speckle does in dB alone"};
  }
  if (span > 16 || (span < 8.3 && leansBright(0.45) && !leansBright(0.15)))
  {
    return Guess(PixelScale::Intensity, "the values are spread and skewed like speckle in intensity",
                 span > 16 ? nullptr : "amplitude");
  }
  // Calibrated backscatter is nearly always stored as a power, and lies in this range.
  if (leansBright(0.45) && profile.median > 1e-4 && profile.median < 0.3)
  {
    return Guess(PixelScale::Intensity, "the values are as small and as skewed as textured sigma nought", "amplitude");
  }
  return Guess(PixelScale::Amplitude, "the values are spread and skewed like speckle in amplitude",
               leansDark ? "dB" : (leansBright(0.45) ? "intensity" : nullptr));
}

/** The parts of a complex value are symmetric, and speckle in dB is not quite. */
bool LeansDark(const std::vector<BandDescription>& bands, const ReadingOptions& options, const Scene& scene)
{
  return ProfileOf(bands[0], options, scene)->skew + ProfileOf(bands[1], options, scene)->skew < -0.04;
}

} // namespace

const char* NameOf(PixelScale scale)
{
  constexpr std::array<const char*, 4> names{"amplitude", "intensity", "dB", "complex"};
  return names[static_cast<std::size_t>(scale)];
}

std::optional<ScaleChoice> DeclaredScale(const BandDescription& band)
{
  if (const std::optional<ScaleChoice> stated = ScaleFromLabel(band.quantity);
      stated && !HasWord(band.label, {"db", "decibel"}))
  {
    return ScaleChoice{stated->scale, "the product says so"};
  }
  return ScaleFromLabel(band.label);
}

double UndeclaredDivisor(const ValueProfile& profile)
{
  // In dB. No clutter has its 95th percentile that far over its median, nor its median outside these.
  constexpr double widestFlank = 12;
  constexpr double darkest = -50;
  constexpr double brightest = 100;
  const double flank = profile.high - profile.median;
  if (flank < (profile.median >= darkest && profile.median <= 255 ? 5 * widestFlank : 20))
  {
    return 1;
  }
  double divisor = 10;
  while (divisor < 1000 &&
         (flank > widestFlank * divisor || profile.median < darkest * divisor || profile.median > brightest * divisor))
  {
    divisor *= 10;
  }
  return divisor;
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

ScaleChoice ChooseScale(const BandDescription& band, const ReadingOptions& options,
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
    const std::optional<ScaleChoice> declared = DeclaredScale(band);
    if (SwingsAboutZero(profile) && !declared)
    {
      throw Error("The values swing evenly about zero, like the I or Q of a complex image. Give both parts as the two "
                  "bands of one file and leave out -channel, or set -inscale db if they are decibels.");
    }
    // A conversion to dB often keeps the name of the file or the band.
    if (declared && declared->scale != PixelScale::Decibel && profile &&
        (profile->negativeShare > 0.7 || (profile->negativeShare > 0.001 && profile->skew < -0.02)))
    {
      return {PixelScale::Decibel,
              Text("the values are too often negative for ", NameOf(declared->scale), ", though ", declared->reason),
              NameOf(declared->scale)};
    }
    return declared.value_or(ScaleFromValues(band, profile));
  }
  if (options.scale != PixelScale::Decibel && profile && ScaleFromValues(band, profile).scale == PixelScale::Decibel &&
      profile->negativeShare > 0.1)
  {
    throw Error(std::lround(100 * profile->negativeShare), " % of the values are negative, so they are not ",
                NameOf(*options.scale), ". Set -inscale db if they are decibels, or -inscale iq for I and Q bands.");
  }
  return {*options.scale, "-inscale says so"};
}

std::optional<ScaleChoice> ChooseIq(const std::vector<BandDescription>& bands, int band, const ReadingOptions& options,
                                    const Scene& scene)
{
  if (bands[band].isComplex)
  {
    return std::nullopt;
  }
  if (options.scale == PixelScale::Complex)
  {
    if (ScaleFromLabel(bands[band].quantity))
    {
      throw Error("The product says that band ", band + 1, " is ", bands[band].quantity,
                  ", so it is no I. Leave out -inscale.");
    }
    if (band + 1 >= static_cast<int>(bands.size()))
    {
      throw Error("-inscale iq takes band ", band + 1,
                  " for I and the next for Q, but there is no next band. Check -channel.");
    }
    return ScaleChoice{PixelScale::Complex, Text("-inscale says that it is I and band ", band + 2, " is Q")};
  }
  if (!options.scale && band > 0 && IsLabelledIq(bands, band - 1))
  {
    throw Error("Band ", band + 1, " is the Q of band ", band,
                ". Give -channel the number of an I band, or a polarisation.");
  }
  if (options.scale != PixelScale::Decibel && IsLabelledIq(bands, band))
  {
    return ScaleChoice{PixelScale::Complex, Text("it is labelled as I, and band ", band + 2, " as Q")};
  }
  if (DataBands(bands) != 2 || options.ChoosesBand() || options.scale == PixelScale::Decibel ||
      !bands[0].quantity.empty())
  {
    return std::nullopt;
  }
  // Two polarisations in dB may swing about zero too.
  const bool differInPolarisation = HasWord(bands[0].label, {"vv", "hh"}) != HasWord(bands[1].label, {"vv", "hh"});
  if (!differInPolarisation && !HasWord(bands[0].label, {"db", "decibel"}) &&
      SwingsAboutZero(ProfileOf(bands[0], options, scene)) && SwingsAboutZero(ProfileOf(bands[1], options, scene)))
  {
    return ScaleChoice{PixelScale::Complex, "it and band 2 both swing evenly about zero, as I and Q do",
                       LeansDark(bands, options, scene) ? "two polarisations in dB" : nullptr};
  }
  return std::nullopt;
}

} // namespace otb::sar
