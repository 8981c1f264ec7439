// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARLabeller_h
#define otbSARLabeller_h

#include "otbSARBlob.h"

#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace otb::sar
{

/** Groups detections into objects as the rows go by, and hands each over once no later row can join it.
 *
 * Two detections belong together if at most `gap` pixels lie between them, both across and down; with 0 they must
 * touch, at a corner at least. Memory: one entry a column, and the objects that are still open. */
class Labeller
{
public:
  static constexpr int MaximumGap = 500;

  using Receiver = std::function<void(const Blob&)>;

  /** See Blob for `keepsSpans`. */
  Labeller(Index width, Index gap, Receiver receiver, bool keepsSpans = false);

  /** Runs come row by row, and from left to right. */
  void Add(const Run& run);

  /** Hands over the objects that are still open. */
  void Finish();

private:
  /** A node of a union-find forest. Only a root has its blob. */
  struct Group
  {
    std::optional<Blob> blob;
    std::shared_ptr<Group> parent;
  };

  /** A column's lowest detection so far. Any above it that a new run could reach is in its group already. */
  struct Latest
  {
    Index row = 0;
    std::shared_ptr<Group> group;
  };

  void CloseAbove(Index row);

  Index m_Reach;
  Receiver m_Receiver;
  bool m_KeepsSpans;
  Index m_Row = 0;
  std::vector<Latest> m_Columns;
  std::vector<std::shared_ptr<Group>> m_Open;
};

} // namespace otb::sar

#endif
