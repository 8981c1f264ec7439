// SPDX-License-Identifier: Apache-2.0
#include "otbSARChannels.h"

#include "otbSARError.h"

#include <boost/algorithm/string.hpp>
#include <cpl_string.h>

#include <set>

namespace otb::sar
{

bool HasWord(const std::string& label, std::initializer_list<const char*> wanted)
{
  const CPLStringList words(CSLTokenizeString2(label.c_str(), " _-()[],", 0));
  return std::any_of(wanted.begin(), wanted.end(), [&](const char* word) { return words.FindString(word) >= 0; });
}

bool IsLabelledIq(const std::vector<BandDescription>& bands, int band)
{
  return band + 1 < static_cast<int>(bands.size()) && !bands[band].isComplex &&
         HasWord(bands[band].label, {"i", "real"}) && HasWord(bands[band + 1].label, {"q", "imaginary", "imag"});
}

std::string PolarisationIn(const std::string& label)
{
  const auto all = {"HH", "HV", "VH", "VV", "RH", "RV", "LH", "LV"};
  const auto* found = std::find_if(all.begin(), all.end(), [&](const char* each) { return HasWord(label, {each}); });
  return found == all.end() ? "" : *found;
}

std::vector<int> ChannelsOf(const std::vector<BandDescription>& bands)
{
  std::set<std::string> seen;
  std::vector<int> channels;
  for (int band = 0; band < static_cast<int>(bands.size()); band += IsLabelledIq(bands, band) ? 2 : 1)
  {
    if (const std::string polarisation = PolarisationIn(bands[band].label);
        !bands[band].isAlpha && (polarisation.empty() || seen.insert(polarisation).second))
    {
      channels.push_back(band);
    }
  }
  return channels;
}

int BandOfPolarisation(const std::vector<BandDescription>& bands, const std::string& polarisation)
{
  const auto found =
      std::find_if(bands.begin(), bands.end(),
                   [&](const BandDescription& band) { return HasWord(band.label, {polarisation.c_str()}); });
  if (found == bands.end())
  {
    throw Error("The image has ", ListOfBands(bands), ", and none is labelled ", polarisation,
                ". Give -channel another polarisation, or a band's number.");
  }
  return static_cast<int>(found - bands.begin());
}

std::string ListOfBands(const std::vector<BandDescription>& bands)
{
  constexpr std::size_t mostLabels = 8;
  std::vector<std::string> labels(bands.size());
  std::transform(bands.begin(), bands.end(), labels.begin(),
                 [](const BandDescription& band) { return boost::trim_copy(band.label); });
  const bool isListed = labels.size() <= mostLabels && std::count(labels.begin(), labels.end(), "") == 0;
  return Text(DataBands(bands), DataBands(bands) == 1 ? " band" : " bands",
              isListed ? " (" + boost::join(labels, ", ") + ")" : "");
}

Index DataBands(const std::vector<BandDescription>& bands)
{
  return std::count_if(bands.begin(), bands.end(), [](const BandDescription& band) { return !band.isAlpha; });
}

} // namespace otb::sar
