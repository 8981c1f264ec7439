// SPDX-License-Identifier: Apache-2.0
#include "otbSARProduct.h"

#include "otbSARError.h"
#include "otbSARFormats.h"
#include "otbSARGroundModel.h"
#include "otbSARProductFiles.h"

#include <boost/algorithm/string.hpp>

namespace otb::sar
{

bool Product::PlacesAmbiguities() const
{
  return acquisition && wavelength && !prfs.empty();
}

std::vector<double> Product::AmbiguityOffsets(Point pixel, const Place& place, double slack) const
{
  // The FM rate is twice the range's second derivative over the wavelength, from states a second apart.
  const Observation now = acquisition->Observe(pixel);
  const auto velocityAt = [&](double seconds) {
    return acquisition->Observe({pixel.x, pixel.y + seconds / acquisition->rowInterval}).radar.velocity;
  };
  const Vector3 sight = now.radar.position - EarthCentred(place);
  const double fmRate = 2 * (now.radar.velocity.GetSquaredNorm() + (velocityAt(0.5) - velocityAt(-0.5)) * sight) /
                        (*wavelength * now.range);
  const bool hasSeams = swathSeams.size() + 1 == prfs.size();
  std::vector<double> offsets;
  for (std::size_t index = 0; index < prfs.size(); ++index)
  {
    if (!hasSeams || ((index == 0 || pixel.x >= swathSeams[index - 1] - slack) &&
                      (index == swathSeams.size() || pixel.x < swathSeams[index] + slack)))
    {
      offsets.push_back(prfs[index] / std::abs(fmRate * acquisition->rowInterval));
    }
  }
  return offsets;
}

Findings Product::Describe(const SwathChoice& choice) const
{
  const bool isSwathChosen = !choice.name.empty();
  Findings findings;
  std::vector<std::string> others = swaths;
  others.erase(std::remove(others.begin(), others.end(), swath), others.end());
  findings.notes.push_back(Text("The product is ", name, swath.empty() ? "" : ", swath " + swath,
                                wavelength ? Text(", at a wavelength of ", Fixed(100 * *wavelength, 1), " cm") : "",
                                prfs.size() == 1 ? Text(" and a PRF of ", Fixed(prfs[0], 0), " Hz") : "", "."));
  if (!others.empty() && !choice.isOneOfAll)
  {
    (isSwathChosen ? findings.notes : findings.warnings)
        .push_back(Text("Only swath ", swath, " is read, and not ", boost::join(others, ", "), ".",
                        isSwathChosen ? "" : " Set -swath to choose."));
  }
  return findings;
}

void ProductRequest::ChooseSwath(std::vector<std::string> swaths, Product& product) const
{
  if (!swath.empty() && std::count(swaths.begin(), swaths.end(), swath) == 0)
  {
    throw Error(path, " has no pixels of swath ", swath, ". Give a -swath among ", boost::join(swaths, ", "), ".");
  }
  product.swath = swath.empty() ? swaths.at(0) : swath;
  product.swaths = std::move(swaths);
}

void PlaceProduct(SensorGeometry geometry, Product& product)
{
  constexpr int intervals = 10;
  Georeferencing& georeferencing = product.image.georeferencing;
  std::vector<Georeferencing::ControlPoint> points;
  for (const Point pixel : Lattice(WholeDataset(*product.image.dataset), intervals))
  {
    const double height = geometry.terrain(pixel);
    if (const Point place = geometry.toLonLat(pixel, height); IsFinite(place))
    {
      points.push_back({pixel, place, height});
    }
  }
  georeferencing = {};
  georeferencing.controlPoints = points;
  georeferencing.controlPointCrs = ToWkt(OGRSpatialReference::GetWGS84SRS());
  georeferencing.geometry = std::make_shared<SensorGeometry>(std::move(geometry));
}

void PlaceSlantRangeProduct(const ZeroDopplerGrid& grid, double height, const Product::Pair& bandwidths,
                            Product& product)
{
  if (!grid.IsComplete())
  {
    product.image.findings.warnings.emplace_back(
        "The product lacks its orbit, its times or its ranges, so it cannot be placed on Earth.");
    return;
  }
  const SensorGeometry geometry = grid.Geometry([height](Point /*pixel*/) { return height; });
  PlaceProduct(geometry, product);
  product.image.georeferencing.azimuth = Axis::Rows;
  product.image.findings.notes.push_back(Text("It has one height for all its ground: ", Fixed(height, 0), " m."));
  product.acquisition = grid;
  const Point middle = Lattice(WholeDataset(*product.image.dataset), 2)[4];
  const Point row = EastNorth(geometry.toLonLat(middle, height), geometry.toLonLat({middle.x, middle.y + 1}, height));
  if (bandwidths[0] > 0)
  {
    product.resolutions[0] = SpeedOfLight / (2 * *bandwidths[0]);
  }
  if (const double spacing = std::hypot(row.x, row.y); spacing > 0)
  {
    product.spacings = {grid.columnSpacing, spacing};
    product.resolutions[1] =
        bandwidths[1] > 0 ? std::optional(spacing / std::abs(*bandwidths[1] * grid.rowInterval)) : std::nullopt;
  }
}

std::optional<Product> OpenProduct(const std::string& path, const std::string& swath)
{
  GDALAllRegister();
  const ProductRequest request{path, boost::to_upper_copy(swath, std::locale::classic()), HeadOf(path)};
  if (boost::starts_with(request.head, "CPHD/"))
  {
    throw Error(path, " holds echoes (CPHD), not an image. Form one with SARBackProjection.");
  }
  for (const auto open : {OpenSnap, OpenNisar, OpenIceye, OpenOpera, OpenSicd, OpenMstar, OpenSentinel1})
  {
    if (std::optional<Product> product = open(request))
    {
      product->image.files.push_back(path);
      return product;
    }
  }
  return std::nullopt;
}

} // namespace otb::sar
