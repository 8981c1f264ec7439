// SPDX-License-Identifier: Apache-2.0
#include "otbSARSeaOptions.h"

#include "otbSARError.h"

namespace otb::sar
{
namespace
{

SeaScene UnderAnnotation(const Options& options, const SimulationOptions& simulation)
{
  const Product product = OpenAnnotation(options.GetString("annotation"));
  if (!product.PlacesAmbiguities())
  {
    throw Error(
        "The annotation has no orbit that agrees with its grid. Give one from a real product's folder annotation.");
  }
  if (options.IsChanged("lon") || options.IsChanged("lat") || options.IsChanged("pixelsize"))
  {
    throw Error("The annotation gives the place and the size of the pixels. Leave out -lon, -lat and -pixelsize.");
  }
  const Rect whole = WholeDataset(*product.image.dataset);
  SimulatedGrid grid = simulation.GetGrid();
  grid.width = options.IsChanged("width") ? std::min(grid.width, whole.width) : whole.width;
  grid.height = options.IsChanged("height") ? std::min(grid.height, whole.height) : whole.height;
  SeaScene sea{grid,
               GroundModel(product.image.georeferencing, {0, 0, grid.width, grid.height}, {HeightChoice::Kind::Auto}),
               nullptr};
  const SeaSettings settings = simulation.GetSea(sea.ground.Image(), &product);
  sea.type = product.image.bands[0].isComplex ? GDT_CInt16 : GDT_UInt16;
  if (sea.type == GDT_CInt16 && settings.clutter.looks != 1)
  {
    throw Error("A complex product has one look. Leave out -looks.");
  }
  sea.model = std::make_shared<SeaModel>(settings, sea.ground, &product);
  sea.sigmaNought = settings.sigmaNought;
  sea.files = product.image.files;
  return sea;
}

SeaScene OnMap(const SimulationOptions& simulation)
{
  SeaScene sea{simulation.GetGrid(), GroundOf(simulation.GetGrid()), nullptr};
  sea.model = std::make_shared<SeaModel>(simulation.GetSea(sea.ground.Image(), nullptr), sea.ground, nullptr);
  return sea;
}

} // namespace

SeaScene MakeSeaScene(const Options& options, const SimulationOptions& simulation, RunLog& log)
{
  SeaScene sea = options.IsGiven("annotation") ? UnderAnnotation(options, simulation) : OnMap(simulation);
  log.Add(sea.model->Describe());
  return sea;
}

std::pair<Measurement, Index> SeaScene::BoxOf(Index ship) const
{
  const SimulatedShip& hull = model->Ships().at(ship);
  return {BoxAround({hull.centre.x, ground.GetBursts().RowOf(hull.centre.y)}, hull.direction, hull.length, hull.width,
                    ground),
          std::lround(hull.area)};
}

std::vector<FieldValue> SeaScene::ValuesOf(Index ship) const
{
  const SimulatedShip& hull = model->Ships().at(ship);
  return {hull.contrast, sigmaNought.value_or(LeftOut) + hull.contrast + 10 * std::log10(hull.length * hull.width)};
}

} // namespace otb::sar
