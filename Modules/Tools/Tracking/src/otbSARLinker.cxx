// SPDX-License-Identifier: Apache-2.0
#include "otbSARLinker.h"

#include "otbSARAssignment.h"

namespace otb::sar
{
namespace
{

// Deviations, in pixels and frames, of the speed of a new mover and of its change.
constexpr double FirstSpeed = 5;
constexpr double Acceleration = 0.2;
// A true sighting is more surprising once in 150.
constexpr double Gate = 10;
constexpr std::size_t ConfirmingSightings = 8;
constexpr Index MostMissed = 4;

double VarianceOf(const Sighting& sighting)
{
  return std::pow(sighting.size * (0.55 + 2 / sighting.contrast), 2);
}

} // namespace

Linker::Follower::Follower(Index frame, const Sighting& sighting)
  : place(sighting.place),
    covariance(VarianceOf(sighting), 0, 0, FirstSpeed * FirstSpeed),
    trail{{{frame, sighting.place, sighting.contrast}}, sighting.size}
{
}

void Linker::Follower::Predict()
{
  const cv::Matx22d step(1, 1, 0, 1);
  place += velocity;
  covariance = step * covariance * step.t() + Acceleration * Acceleration * cv::Matx22d(0.25, 0.5, 0.5, 1);
  isServed = false;
}

double Linker::Follower::Variance(const Sighting& sighting) const
{
  return covariance(0, 0) + VarianceOf(sighting);
}

double Linker::Follower::Surprise(const Sighting& sighting) const
{
  const cv::Point2d error = sighting.place - place;
  return error.dot(error) / Variance(sighting);
}

bool Linker::Follower::IsConfirmed() const
{
  return trail.fixes.size() >= ConfirmingSightings;
}

void Linker::Follower::Update(Index frame, const Sighting& sighting)
{
  const cv::Matx21d gain = covariance.col(0) * (1 / Variance(sighting));
  const cv::Point2d error = sighting.place - place;
  place += gain(0) * error;
  velocity += gain(1) * error;
  covariance -= gain * covariance.row(0);
  trail.fixes.push_back({frame, sighting.place, sighting.contrast});
  trail.size += (sighting.size - trail.size) / static_cast<double>(trail.fixes.size());
  missed = 0;
  isServed = true;
}

void Linker::Assign(Index frame, const std::vector<Sighting>& sightings, bool confirmed, std::vector<bool>& isTaken)
{
  std::vector<Pairing> possible;
  for (std::size_t row = 0; row < m_Followers.size(); ++row)
  {
    const Follower& follower = m_Followers[row];
    for (std::size_t column = 0; !follower.isServed && follower.IsConfirmed() == confirmed && column < sightings.size();
         ++column)
    {
      const Sighting& sighting = sightings[column];
      if (const double surprise = follower.Surprise(sighting); !isTaken[column] && surprise < Gate)
      {
        // Twice the log-likelihood of its place and its contrast, and a constant that keeps that positive.
        const double unlike = std::log(sighting.contrast / follower.trail.fixes.back().contrast);
        possible.push_back(
            {row, column,
             std::max(40 - surprise - 2 * std::log(follower.Variance(sighting)) - 8 * unlike * unlike, 1.0)});
      }
    }
  }
  for (const Pairing& pair : BestPairings(possible))
  {
    m_Followers[pair.row].Update(frame, sightings[pair.column]);
    isTaken[pair.column] = true;
  }
}

void Linker::Retire(Follower& follower)
{
  if (follower.IsConfirmed())
  {
    m_Trails.push_back(std::move(follower.trail));
  }
}

void Linker::Add(Index frame, const std::vector<Sighting>& sightings)
{
  std::for_each(m_Followers.begin(), m_Followers.end(), std::mem_fn(&Follower::Predict));
  std::vector<bool> isTaken(sightings.size());
  Assign(frame, sightings, /*confirmed=*/true, isTaken);
  Assign(frame, sightings, /*confirmed=*/false, isTaken);
  std::vector<Follower> kept;
  for (Follower& follower : m_Followers)
  {
    follower.missed += follower.isServed ? 0 : 1;
    if (follower.missed > std::min<Index>(MostMissed, static_cast<Index>(follower.trail.fixes.size())))
    {
      Retire(follower);
    }
    else
    {
      kept.push_back(std::move(follower));
    }
  }
  m_Followers = std::move(kept);
  for (std::size_t index = 0; index < sightings.size(); ++index)
  {
    if (!isTaken[index])
    {
      m_Followers.emplace_back(frame, sightings[index]);
    }
  }
}

std::vector<Trail> Linker::Finish()
{
  std::for_each(m_Followers.begin(), m_Followers.end(), [this](Follower& follower) { Retire(follower); });
  m_Followers.clear();
  Tidy(m_Trails);
  return std::move(m_Trails);
}

} // namespace otb::sar
