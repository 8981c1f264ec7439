// SPDX-License-Identifier: Apache-2.0
#include "otbSARAssignment.h"

#include <boost/pending/disjoint_sets.hpp>
#include <vnl/vnl_hungarian_algorithm.h>

#include <cmath>
#include <map>

namespace otb::sar
{
namespace
{

void SolveGroup(const std::vector<Pairing>& group, std::vector<Pairing>& chosen)
{
  std::map<std::size_t, unsigned> rows;
  std::map<std::size_t, unsigned> columns;
  double greatest = 0;
  for (const Pairing& pair : group)
  {
    rows.emplace(pair.row, rows.size());
    columns.emplace(pair.column, columns.size());
    greatest = std::max(greatest, pair.gain);
  }
  // The solver looks for exact zeros, so its costs are whole numbers.
  constexpr double unpaired = 1e6;
  const auto side = static_cast<unsigned>(std::max(rows.size(), columns.size()));
  vnl_matrix<double> costs(side, side, unpaired);
  for (const Pairing& pair : group)
  {
    costs(rows[pair.row], columns[pair.column]) = unpaired - std::ceil(unpaired * pair.gain / greatest);
  }
  const std::vector<unsigned> columnOf = vnl_hungarian_algorithm<double>(costs).GetAssignmentVector();
  std::copy_if(group.begin(), group.end(), std::back_inserter(chosen),
               [&](const Pairing& pair) { return columnOf[rows[pair.row]] == columns[pair.column]; });
}

} // namespace

std::vector<Pairing> BestPairings(const std::vector<Pairing>& possible)
{
  // The solver is cubic, so it gets each group of pairs that compete by itself.
  boost::disjoint_sets_with_storage<> rivals(possible.size());
  std::map<std::size_t, std::size_t> firstOfRow;
  std::map<std::size_t, std::size_t> firstOfColumn;
  for (std::size_t index = 0; index < possible.size(); ++index)
  {
    rivals.union_set(index, firstOfRow.emplace(possible[index].row, index).first->second);
    rivals.union_set(index, firstOfColumn.emplace(possible[index].column, index).first->second);
  }
  std::map<std::size_t, std::vector<Pairing>> groups;
  for (std::size_t index = 0; index < possible.size(); ++index)
  {
    groups[rivals.find_set(index)].push_back(possible[index]);
  }
  std::vector<Pairing> chosen;
  std::for_each(groups.begin(), groups.end(), [&](const auto& group) { SolveGroup(group.second, chosen); });
  return chosen;
}

} // namespace otb::sar
