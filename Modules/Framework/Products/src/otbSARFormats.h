// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARFormats_h
#define otbSARFormats_h

// Each function opens one format, as OpenProduct does, and gives nothing for a file of another.
#include "otbSARProduct.h"

namespace otb::sar
{

struct ProductRequest
{
  std::string path;
  /** In capitals. */
  std::string swath;
  /** The first bytes of the file. Empty for a folder. */
  std::string head;

  /** Sets the product's swaths to these, and its own to the one asked for. */
  void ChooseSwath(std::vector<std::string> swaths, Product& product) const;
};

std::optional<Product> OpenSentinel1(const ProductRequest& request);
std::optional<Product> OpenSnap(const ProductRequest& request);
std::optional<Product> OpenNisar(const ProductRequest& request);
std::optional<Product> OpenIceye(const ProductRequest& request);
std::optional<Product> OpenOpera(const ProductRequest& request);
std::optional<Product> OpenSicd(const ProductRequest& request);
std::optional<Product> OpenMstar(const ProductRequest& request);

/** Places a product by a geometry, and gives its outputs a grid of control points from it. */
void PlaceProduct(SensorGeometry geometry, Product& product);

/** Gives a slant-range product its acquisition, its place on level ground, its spacings, and the resolutions of these
 * bandwidths in hertz. Warns instead if the grid is not complete. */
void PlaceSlantRangeProduct(const ZeroDopplerGrid& grid, double height, const Product::Pair& bandwidths,
                            Product& product);

} // namespace otb::sar

#endif
