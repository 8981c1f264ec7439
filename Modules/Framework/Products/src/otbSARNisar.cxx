// SPDX-License-Identifier: Apache-2.0
// NISAR's HDF5 layout, in slant range (RSLC) and geocoded (GSLC, GCOV). Its frequencies A and B count as swaths.
#include "otbSARError.h"
#include "otbSARNumberParsing.h"
#include "otbSARHdf5.h"
#include "otbSARXml.h"

#include <boost/algorithm/string.hpp>

#include <cmath>
#include <map>
#include <numeric>
#include <regex>

namespace otb::sar
{
namespace
{

struct NisarGroups
{
  /** Such as /science/LSAR, /science/LSAR/RSLC, and /science/LSAR/RSLC/swaths/frequencyA. */
  std::string instrument;
  std::string product;
  std::string frequency;
};

/** Labels and arrays. Of a covariance matrix only the diagonal, such as HHHH, is a power. */
std::vector<std::pair<std::string, std::string>> PolarisationsIn(const Hdf5& file, const std::string& group)
{
  static const std::regex form(R"(([HVRL][HV])\1?)");
  std::vector<std::pair<std::string, std::string>> bands;
  for (const std::string& name : file.ArraysIn(group))
  {
    if (name.size() <= 4 && std::regex_match(name, form))
    {
      bands.emplace_back(name.substr(0, 2), Text(group, "/", name));
    }
  }
  std::sort(bands.begin(), bands.end());
  return bands;
}

/** By the name of the swath: A or B, with S before it for the S band. */
std::map<std::string, NisarGroups> FrequenciesIn(const Hdf5& file)
{
  std::map<std::string, NisarGroups> found;
  for (const auto& [instrument, prefix] : {std::pair{"/science/LSAR", ""}, {"/science/SSAR", "S"}})
  {
    for (const std::string& type : file.GroupsIn(instrument))
    {
      const std::string product = Text(instrument, "/", type);
      for (const char* group : {"/swaths/frequencyA", "/swaths/frequencyB", "/grids/frequencyA", "/grids/frequencyB"})
      {
        if (const std::string frequency = product + group; !PolarisationsIn(file, frequency).empty())
        {
          found[Text(prefix, frequency.back())] = {instrument, product, frequency};
        }
      }
    }
  }
  return found;
}

/** In seconds since 1970. Empty unless their unit names their epoch. */
std::vector<double> TimesIn(const Hdf5& file, const std::string& array)
{
  const std::optional<double> epoch =
      TimeFrom(boost::erase_first_copy(file.Attribute(array, "units"), "seconds since "));
  std::vector<double> times = epoch ? file.Numbers(array) : std::vector<double>();
  std::for_each(times.begin(), times.end(), [&](double& time) { time += *epoch; });
  return times;
}

/** 0 unless there are two values. */
double StepOf(const std::vector<double>& values)
{
  return values.size() < 2 ? 0 : (values.back() - values[0]) / static_cast<double>(values.size() - 1);
}

void PlaceByOrbit(const Hdf5& file, const NisarGroups& groups, Product& product)
{
  const std::string orbit = groups.product + "/metadata/orbit/";
  const std::vector<double> times = TimesIn(file, orbit + "time");
  const std::vector<double> positions = file.Numbers(orbit + "position");
  const std::vector<double> velocities = file.Numbers(orbit + "velocity");
  const std::string rows = groups.product + "/swaths/zeroDopplerTime";
  const std::vector<double> rowTimes = TimesIn(file, rows);
  const std::vector<double> ranges = file.Numbers(groups.frequency + "/slantRange");
  const std::string side = file.Words(groups.instrument + "/identification/lookDirection");
  ZeroDopplerGrid grid;
  if (!rowTimes.empty() && !ranges.empty() && !side.empty() && positions.size() == 3 * times.size() &&
      velocities.size() == positions.size())
  {
    grid = {{}, !boost::istarts_with(side, "l"), rowTimes[0], StepOf(file.Numbers(rows)), ranges[0], StepOf(ranges)};
    for (std::size_t index = 0; index < times.size(); ++index)
    {
      grid.orbit.push_back({times[index], Vector3(&positions[3 * index]), Vector3(&velocities[3 * index])});
    }
  }
  const std::vector<double> heights =
      file.Numbers(groups.product + "/metadata/processingInformation/parameters/referenceTerrainHeight");
  const double height = std::accumulate(heights.begin(), heights.end(), 0.0) / static_cast<double>(heights.size());
  PlaceSlantRangeProduct(grid, std::isfinite(height) ? height : 0,
                         {file.Number(groups.frequency + "/processedRangeBandwidth"),
                          file.Number(groups.frequency + "/processedAzimuthBandwidth")},
                         product);
}

void PlaceByMap(const Hdf5& file, const std::string& group, Product& product)
{
  const std::vector<double> x = file.Numbers(group + "/xCoordinates");
  const std::vector<double> y = file.Numbers(group + "/yCoordinates");
  const std::string projection = group + "/projection";
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  OGRSpatialReference system;
  const double code = NumberFrom(file.Attribute(projection, "epsg_code")).value_or(file.Number(projection).value_or(0));
  const bool hasSystem = (code > 0 && code < 1e6 && system.importFromEPSG(static_cast<int>(code)) == OGRERR_NONE) ||
                         system.importFromWkt(file.Attribute(projection, "spatial_ref").c_str()) == OGRERR_NONE;
  if (!hasSystem || !std::isnormal(StepOf(x) * StepOf(y)) ||
      !(Rect{0, 0, static_cast<Index>(x.size()), static_cast<Index>(y.size())} == WholeDataset(*product.image.dataset)))
  {
    product.image.findings.warnings.emplace_back(
        "The product lacks its projection or its coordinates, so it cannot be placed on Earth.");
    return;
  }
  // The coordinates are those of the pixels' centres.
  product.image.georeferencing.transform = {{x[0] - StepOf(x) / 2, StepOf(x), 0, y[0] - StepOf(y) / 2, 0, StepOf(y)}};
  product.image.georeferencing.crs = ToWkt(&system);
}

} // namespace

std::optional<Product> OpenNisar(const ProductRequest& request)
{
  const std::optional<Hdf5> file = Hdf5::Open(request);
  const auto frequencies = file ? FrequenciesIn(*file) : std::map<std::string, NisarGroups>();
  if (!file || frequencies.empty())
  {
    return std::nullopt;
  }
  Product product;
  std::vector<std::string> swaths(frequencies.size());
  std::transform(frequencies.begin(), frequencies.end(), swaths.begin(), [](const auto& entry) { return entry.first; });
  request.ChooseSwath(swaths, product);
  const NisarGroups& groups = frequencies.at(product.swath);
  product.name = Text("NISAR ", CPLGetFilename(groups.product.c_str()));
  product.image = file->Image(PolarisationsIn(*file, groups.frequency));
  for (BandDescription& band : product.image.bands)
  {
    band.quantity = "intensity";
  }
  if (const std::optional<double> frequency = file->Number(groups.frequency + "/processedCenterFrequency");
      frequency > 0)
  {
    product.wavelength = SpeedOfLight / *frequency;
  }
  if (const std::optional<double> prf = file->Number(groups.frequency + "/nominalAcquisitionPRF"))
  {
    product.prfs = {*prf};
  }
  if (boost::contains(groups.frequency, "/grids/"))
  {
    PlaceByMap(*file, groups.frequency, product);
  }
  else
  {
    PlaceByOrbit(*file, groups, product);
  }
  return product;
}

} // namespace otb::sar
