// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARLookupGrid_h
#define otbSARLookupGrid_h

#include "otbSARGeoreferencing.h"

namespace otb::sar
{

/** Values that a product gives on some rows of its image, at some columns of each. Linear between them, and constant
 * beyond. */
class LookupGrid
{
public:
  struct Node
  {
    Point pixel;
    double value = 0;
  };

  /** In any order, and finite. Without nodes, the value is 0. */
  explicit LookupGrid(std::vector<Node> nodes);

  double operator()(Point pixel) const;

private:
  std::vector<std::vector<Node>> m_Rows;
};

} // namespace otb::sar

#endif
