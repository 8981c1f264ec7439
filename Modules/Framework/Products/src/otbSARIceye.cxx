// SPDX-License-Identifier: Apache-2.0
// ICEYE's single-look complex HDF5 files, which hold I and Q as two arrays.
#include "otbSARHdf5.h"
#include "otbSARXml.h"

#include <boost/algorithm/string.hpp>

namespace otb::sar
{
namespace
{

/** Empty if any part of it is missing. */
std::vector<StateVector> OrbitIn(const Hdf5& file)
{
  std::vector<StateVector> orbit;
  for (const std::string& text : file.Texts("/state_vector_time_utc"))
  {
    orbit.emplace_back().time = TimeFrom(text).value_or(Nowhere.x);
  }
  for (const int axis : {0, 1, 2})
  {
    const std::vector<double> positions = file.Numbers(std::string("/pos") + "XYZ"[axis]);
    const std::vector<double> velocities = file.Numbers(std::string("/vel") + "XYZ"[axis]);
    if (positions.size() != orbit.size() || velocities.size() != orbit.size())
    {
      return {};
    }
    for (std::size_t index = 0; index < orbit.size(); ++index)
    {
      orbit[index].position[axis] = positions[index];
      orbit[index].velocity[axis] = velocities[index];
    }
  }
  return orbit;
}

ZeroDopplerGrid AcquisitionIn(const Hdf5& file)
{
  const std::optional<double> start = TimeFrom(file.Words("/zerodoppler_start_utc"));
  const std::optional<double> interval = file.Number("/azimuth_time_interval");
  const std::optional<double> delay = file.Number("/first_pixel_time");
  const std::optional<double> rate = file.Number("/range_sampling_rate");
  const std::string side = file.Words("/look_side");
  if (!start || !interval || !delay || !rate || side.empty())
  {
    return {};
  }
  return {OrbitIn(file), !boost::istarts_with(side, "l"), *start,
          *interval,     *delay * SpeedOfLight / 2,       SpeedOfLight / (2 * *rate)};
}

} // namespace

std::optional<Product> OpenIceye(const ProductRequest& request)
{
  const std::optional<Hdf5> file = Hdf5::Open(request);
  const std::vector<std::string> arrays = file ? file->ArraysIn("/") : std::vector<std::string>();
  if (!file || std::count(arrays.begin(), arrays.end(), "s_i") == 0 ||
      std::count(arrays.begin(), arrays.end(), "s_q") == 0)
  {
    return std::nullopt;
  }
  Product product;
  product.name = "ICEYE SLC";
  const std::string polarisation = file->Words("/polarization");
  product.image = file->Image({{"i " + polarisation, "/s_i"}, {"q " + polarisation, "/s_q"}});
  if (const std::optional<double> frequency = file->Number("/carrier_frequency"); frequency > 0)
  {
    product.wavelength = SpeedOfLight / *frequency;
  }
  if (const std::optional<double> prf = file->Number("/acquisition_prf"))
  {
    product.prfs = {*prf};
  }
  PlaceSlantRangeProduct(AcquisitionIn(*file), file->Number("/avg_scene_height").value_or(0),
                         {file->Number("/chirp_bandwidth"), file->Number("/total_processed_bandwidth_azimuth")},
                         product);
  return product;
}

} // namespace otb::sar
